"""One borrower: secured loans, top-up loans and noisy accounts."""
