"""A book at one date: each loan's stage, PD, loss, capital, risk weight and provision."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from xlcredit.models import basel, collateral
from xlcredit.models.arrays import Indices, distinct_rows, ratio
from xlcredit.models.errors import ModelError
from xlcredit.models.loan_book import connections
from xlcredit.models.loan_book.loans import CodedLabels, Loans
from xlcredit.models.loan_book.risk import Risk, correlation
from xlcredit.models.loan_book.settings import Settings
from xlcredit.models.normal import Array
from xlcredit.models.provisions import staging
from xlcredit.models.provisions.credit_loss import (
    REPAYMENTS,
    ByGrade,
    Hazards,
    Scenarios,
    Terms,
    hazards_by_grade,
    loss_rates,
)
from xlcredit.models.provisions.migration import hazards_of_pd

_LOWEST_BASEL_PD = 1e-5  # a sovereign has no floor, but a little below this the maturity adjustment fails
_LARGE_FIRM = 50  # millions of euros of sales, from which there is no relief
_AS_LISTED = "As the bank lists it"
_NO_KIND = list(collateral.KINDS).index("none")


@dataclass(frozen=True, eq=False)
class Outlook:
    """What the provision expects of the coming years."""

    names: Sequence[str] = ()
    scenarios: Scenarios = field(default_factory=lambda: Scenarios(np.zeros((1, 0)), np.ones(1)))
    by_grade: ByGrade | None = None  # without it, each loan keeps its own PD in every plain year
    grade: Indices = field(default_factory=lambda: np.zeros(0, np.intp))  # of each loan, there


@dataclass(frozen=True, eq=False)
class Position:
    loans: Loans  # each with a PD, its own or that of its rating
    settings: Settings
    grade_pds: Array = field(default_factory=lambda: np.zeros(0))  # of the rating scale
    outlook: Outlook = field(default_factory=Outlook)

    @property
    def ead(self) -> Array:
        return self.loans["ead"]

    @cached_property
    def drawn(self) -> Array:
        return np.fmin(self.loans["drawn"], self.ead)

    @cached_property
    def borrower(self) -> CodedLabels:
        return connections.borrowers(self.loans, self.settings.join_names)

    @cached_property
    def group(self) -> CodedLabels:
        return connections.groups(self.loans, self.borrower, self.settings.parents_by_number)

    @cached_property
    def has_stages(self) -> bool:
        has_signs = any(map(self.loans.has, ("origination_pd", "dpd", "watch")))
        return self.loans.has("stage") or (self.settings.staging != "listed" and has_signs)

    @cached_property
    def _listed_pd(self) -> Array:
        is_in_default = (self.loans["stage"] == 3) & (self.settings.stage_3_defaults)
        return np.where(is_in_default, 1.0, self.loans["pd"])

    @cached_property
    def thresholds(self) -> staging.Thresholds:
        return self.settings.thresholds

    @cached_property
    def asset_class(self) -> Indices:
        return self.loans.or_else("class", basel.CLASSES.index(self.settings.asset_class)).astype(np.intp)

    @cached_property
    def defaulter(self) -> Indices:
        """A firm defaults on all its loans, and a retail borrower loan by loan (Basel Framework, CRE36)."""
        is_retail = self.asset_class >= len(basel.WHOLESALE_CLASSES)
        return np.where(is_retail, len(self.borrower.names) + np.arange(len(self.ead)), self.borrower.codes)

    @cached_property
    def performs_beside_a_default(self) -> np.ndarray:
        return (self.pd < 1) & (np.bincount(self.defaulter, self.pd == 1)[self.defaulter] > 0)

    @cached_property
    def by_rules(self) -> staging.Staging:
        loans = self.loans
        signs = loans["origination_pd"], loans["dpd"], loans["watch"]
        found = staging.by_rules(self._listed_pd, *signs, self.defaulter, self.thresholds)
        return found._replace(reason=staging.in_words(found.reason, self.thresholds))

    @cached_property
    def staged(self) -> staging.Staging:
        """A listed stage stands, unless the settings ask for the higher. A loan in default is in stage 3."""
        listed, rules, how = self.loans["stage"], self.by_rules, self.settings.staging
        follows_rules = (self._listed_pd == 1) | ((how == "higher") & ~(rules.stage <= listed))
        follows_rules |= (how != "listed") & np.isnan(listed) & self.has_stages
        reason = np.where(np.isnan(listed), "No stage is listed", _AS_LISTED).astype(object)
        stage = np.where(follows_rules, rules.stage, np.nan_to_num(listed, nan=1.0))
        return staging.Staging(stage, np.where(follows_rules, rules.reason, reason))

    @cached_property
    def pd(self) -> Array:
        """A loan that the rules put in stage 3 is in default."""
        return np.where((self.staged.stage == 3) & (self.loans["stage"] != 3), 1.0, self._listed_pd)

    @cached_property
    def at_risk(self) -> Array:
        """The guaranteed part is taken as safe."""
        return np.maximum(self.ead - self.loans.or_else("guaranteed", 0.0), 0.0)

    @cached_property
    def collateral_kind(self) -> Indices:
        return self.loans.or_else("collateral_kind", _NO_KIND).astype(np.intp)

    def collateral_after(self, fall: Any = 0.0) -> collateral.Collateral:
        kind, value = self.collateral_kind, self.loans.or_else("collateral", 0.0) * (1 - fall)
        pledge = self.loans.label("pledge").or_alone() if self.loans.has("pledge") else None
        return collateral.Collateral(value, collateral.HAIRCUTS[kind], collateral.SECURED_LGDS[kind], pledge)

    @cached_property
    def unsecured_lgd(self) -> Array:
        lgds = [
            collateral.UNSECURED_LGD_OF_CLASS.get(name, collateral.UNSECURED_LGD) for name in basel.CLASSES
        ]
        return np.array(lgds)[self.asset_class]

    def lgd_of(self, at_risk: Array, fall: Any = 0.0) -> Array:
        """After the collateral has lost this share of its value."""
        lgd = self.loans.or_else("lgd", self.unsecured_lgd)
        if not self.loans.has("collateral"):
            return lgd
        if self.settings.use_collateral:
            return self.collateral_after(fall).lgd(at_risk, lgd)
        # The LGD counts the collateral already. With none left it is the unsecured one, or it rises as
        # Basel's would if that is more. On the way there it moves with the secured share.
        today = self.collateral_after()
        basels_rise = self.unsecured_lgd - today.lgd(self.at_risk, self.unsecured_lgd)
        with_none = np.clip(lgd + basels_rise, self.unsecured_lgd, 1.0)
        secured = today.secured_share(self.at_risk)
        share_lost = ratio(secured - self.collateral_after(fall).secured_share(at_risk), secured)
        return lgd + share_lost * (with_none - lgd)

    @cached_property
    def lgd(self) -> Array:
        return self.lgd_of(self.at_risk)

    @cached_property
    def risk(self) -> Risk:
        """A loan in default loses its best estimate, where it has one."""
        lost = np.where(self.pd == 1, self.loans.or_else("best_el", self.lgd), self.lgd)
        terms = self.pd, lost, self.asset_class, self.group.codes
        return Risk(self.ead, self.at_risk, *terms, self.settings)

    @cached_property
    def allocation(self) -> tuple[Array, str]:
        """Each loan's capital, or NaN and the reason. The book's own figures stand without it."""
        try:
            return self.risk.capital_by_loan, ""
        except ModelError as error:
            return np.full(len(self.ead), np.nan), str(error)

    @cached_property
    def sales(self) -> Array:
        """Those of the whole group decide whether a firm is small (CRE31). Sales of 0 are not known.

        Members that state one figure state the group's. Figures that differ are each member's own.
        """
        of_borrower = np.zeros(len(self.borrower.names))
        np.fmax.at(of_borrower, self.borrower.codes, self.loans["turnover"])
        stated, group = of_borrower[self.borrower.codes], self.group.codes
        once = distinct_rows(group, stated)[1]
        return np.where(stated > 0, np.bincount(group[once], stated[once])[group], np.nan)

    @cached_property
    def rwa(self) -> Array:
        """With Basel's floors on PD, and its limits on maturity."""
        risk, weights = self.risk, np.zeros(len(self.ead))
        maturity = np.clip(self.loans.or_else("maturity", self.settings.maturity), 1, 5)
        best_el, sales = risk.lgd, np.minimum(self.sales, _LARGE_FIRM)
        for place in np.unique(risk.asset_class):
            name, own = basel.CLASSES[place], risk.asset_class == place
            pd = basel.floored_pd(np.maximum(risk.pd[own], _LOWEST_BASEL_PD), name)
            weights[own] = basel.risk_weight(pd, self.lgd[own], maturity[own], name, sales[own], best_el[own])
        return risk.at_risk * weights

    @property
    def has_provision(self) -> bool:
        return self.has_stages and self.loans.has("maturity")

    @cached_property
    def terms(self) -> Terms:
        """A loan that has no maturity, or is past it and still owed, gets a year."""
        maturity = np.where(self.loans["maturity"] > 0, self.loans["maturity"], 1.0)
        repayment = self.loans.or_else("repayment", REPAYMENTS.index(self.settings.repayment))
        return Terms(maturity, self.staged.stage, self.loans.or_else("eir", 0.0), repayment)

    @cached_property
    def hazards(self) -> Hazards:
        source, risk = self.outlook.by_grade, self.risk
        if source is None:
            return lambda loans, economy: hazards_of_pd(risk.pd[loans], risk.rho[loans], economy)
        pds = source.one_year_pds
        classes, place = np.unique(risk.leading_class, return_inverse=True)
        sources = [
            source.with_rho(correlation(pds, np.full(len(pds), each), self.settings)) for each in classes
        ]
        return hazards_by_grade(sources, place * len(pds) + self.outlook.grade)

    def provision_under(self, scenarios: Scenarios) -> Array:
        return self.risk.loss_in_default * loss_rates(self.terms, self.hazards, scenarios)

    @cached_property
    def provision(self) -> Array:
        if not self.has_provision:
            return np.full(len(self.ead), np.nan)
        return self.provision_under(self.outlook.scenarios)

    @cached_property
    def lgd_of_exposure(self) -> Array:
        """After guarantees too, so that exposure times PD times this is the expected loss."""
        return self.risk.lgd * np.where(self.ead > 0, ratio(self.at_risk, self.ead), 1.0)
