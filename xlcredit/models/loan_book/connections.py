"""Who is who: the borrower of each loan, and the group of connected borrowers."""

import numpy as np

from xlcredit.models.arrays import Indices
from xlcredit.models.loan_book.loans import NONE, CodedLabels, Loans


def borrowers(loans: Loans, joined: bool) -> CodedLabels:
    """The number decides, and the name is shown. A loan with neither stands alone."""
    number, name = loans.label("borrower_id"), loans.label("borrower")
    by_name = np.where(name.codes == NONE, NONE, len(number.names) + name.codes)
    known = CodedLabels(
        np.where(number.codes == NONE, by_name, number.codes), np.append(number.names, name.names)
    )
    codes = known.or_alone() if joined else np.arange(len(loans))
    name_code, number_code = _first_of_each(codes, name), _first_of_each(codes, number)
    names = CodedLabels(name_code, name.names).texts
    for fallback in (number, loans.label("loan_id")):
        names = np.where(
            names.astype(bool), names, CodedLabels(_first_of_each(codes, fallback), fallback.names).texts
        )
    first_rows = loans["row"][np.unique(codes, return_index=True)[1]]
    for who in np.flatnonzero(~names.astype(bool)):
        names[who] = f"Row {first_rows[who]:.0f}"
    has_namesake = (name_code != NONE) & (np.bincount(name_code + 1)[name_code + 1] > 1)
    for who in np.flatnonzero(has_namesake & (number_code != NONE)):
        names[who] += f" ({number.names[number_code[who]]})"
    return CodedLabels(codes, names)


def groups(loans: Loans, borrower: CodedLabels, parents_by_number: bool) -> CodedLabels:
    """A borrower in no group is a group of its own. One that is in two groups joins them.

    So does a parent: a borrower whose name is that of a group belongs to it.
    """
    if not loans.has("group"):
        return borrower
    from scipy.sparse import coo_array, csgraph  # slow to import, and few books have groups

    group, count = loans.label("group"), len(borrower.names)
    headed = [
        _group_headed(loans.label(name), group, parents_by_number) for name in ("borrower", "borrower_id")
    ]
    member, its_group = np.tile(borrower.codes, 1 + len(headed)), np.concatenate([group.codes, *headed])
    is_link, nodes = its_group != NONE, count + len(group.names)
    links = np.ones(is_link.sum()), (member[is_link], count + its_group[is_link])
    component = csgraph.connected_components(coo_array(links, shape=(nodes, nodes)), directed=False)[1]
    codes = np.unique(component[borrower.codes], return_inverse=True)[1]

    # A group goes by its top parent, or else by any of its labels, or else by its one borrower.
    under_another = np.concatenate(
        [heads[(group.codes != NONE) & (heads != group.codes)] for heads in headed]
    )
    top = CodedLabels(np.where(np.isin(group.codes, under_another), NONE, group.codes), group.names)
    names = np.full(codes.max() + 1, None)
    for label in (borrower, group, top):
        first = _first_of_each(codes, label)
        names[first != NONE] = label.names[first[first != NONE]]
    return CodedLabels(codes, names)


def _group_headed(who: CodedLabels, group: CodedLabels, by_number: bool) -> Indices:
    """For each loan: the group that bears its borrower's label, or NONE.

    Groups and borrowers may both be numbered from 1, so plain numbers count only where they are parents'.
    """
    places = {key: place for place, key in enumerate(group.keys) if by_number or not key.isdigit()}
    return np.array([*(places.get(key, NONE) for key in who.keys), NONE])[who.codes]


def _first_of_each(owner: Indices, label: CodedLabels) -> Indices:
    """For each owner, the first label that one of its loans has."""
    first = np.full(owner.max() + 1, NONE)
    rows = np.flatnonzero(label.codes != NONE)
    owners, places = np.unique(owner[rows], return_index=True)
    first[owners] = label.codes[rows[places]]
    return first
