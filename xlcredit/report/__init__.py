"""From a user's loan file to their loan book."""
