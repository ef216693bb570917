"""A list of labels gets the keys that each would get alone."""

import random

from xlcredit.cells.text import label_key, label_keys


def test_a_list_has_the_keys_of_its_items():
    rng = random.Random(1)
    letters = "aB \t\n\u00a0\u3000\u0301\uff21\u00df\u03a3\uff76\uff9e\u200b\u2019\u00a8"
    for odd in ("", "\0"):
        for _ in range(300):
            lengths = [rng.randrange(5) for _ in range(rng.randrange(6))]
            texts = ["".join(rng.choices(letters + odd, k=length)) for length in lengths]
            assert label_keys(texts) == [label_key(text) for text in texts]
