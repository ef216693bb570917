"""Which loans are in default. Such a loan has a PD of 1."""

import numpy as np

from xlcredit.models import basel
from xlcredit.models.arrays import Indices
from xlcredit.models.loan_book.loans import CodedLabels, Loans
from xlcredit.models.loan_book.settings import Settings
from xlcredit.models.normal import Array, Real


def is_default_stage(stage: Real) -> np.ndarray:
    return np.asarray(stage) == 3


def listed_pd(loans: Loans, settings: Settings) -> Array:
    """A listed stage 3 is default, unless the settings say that the bank means something else by it."""
    return np.where(is_default_stage(loans["stage"]) & settings.stage_3_defaults, 1.0, loans["pd"])


def after_staging(pd: Array, listed_stage: Array, stage: Array) -> Array:
    """A loan that the rules have raised to stage 3 is in default."""
    return np.where(is_default_stage(stage) & ~is_default_stage(listed_stage), 1.0, pd)


def defaulters(borrower: CodedLabels, asset_class: Indices) -> Indices:
    """A firm defaults on all its loans, and a retail borrower loan by loan (Basel Framework, CRE36)."""
    alone = len(borrower.names) + np.arange(len(asset_class))
    return np.where(basel.is_retail(asset_class), alone, borrower.codes)


def performs_beside_a_default(pd: Array, defaulter: Indices) -> np.ndarray:
    defaults_of_defaulter = np.bincount(defaulter, pd == 1)
    return (pd < 1) & (defaults_of_defaulter[defaulter] > 0)
