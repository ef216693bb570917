"""A book at one date: each loan's stage, PD, loss, capital, risk weight and provision, by the rules."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from xlcredit.models import basel
from xlcredit.models.arrays import Indices, ratio
from xlcredit.models.errors import ModelError
from xlcredit.models.loan_book import connections, default, overrides, provision, risk_weights, stage
from xlcredit.models.loan_book.cover import Cover
from xlcredit.models.loan_book.guarantors import Guarantors, guarantors_of
from xlcredit.models.loan_book.loans import CodedLabels, Loans
from xlcredit.models.loan_book.overrides import Applied
from xlcredit.models.loan_book.provision import Obligation, Outlook
from xlcredit.models.loan_book.risk import Risk
from xlcredit.models.loan_book.settings import Settings
from xlcredit.models.normal import Array
from xlcredit.models.provisions.credit_loss import Scenarios, Terms
from xlcredit.models.provisions.staging import Staging


@dataclass(frozen=True, eq=False)
class Position:
    loans: Loans  # each with a PD, its own or that of its rating
    settings: Settings
    grade_pds: Array = field(default_factory=lambda: np.zeros(0))  # of the rating scale
    outlook: Outlook = field(default_factory=Outlook)
    overrides: Applied = ()
    before_overrides: "Position | None" = None

    def overridden(self, applied: Applied) -> "Position":
        if not applied:
            return self
        loans = overrides.with_terms(self.loans, applied, self.pd == 1)
        return replace(self, loans=loans, overrides=applied, before_overrides=self)

    @property
    def as_modelled(self) -> "Position":
        return self.before_overrides or self

    @property
    def ead(self) -> Array:
        return self.loans["ead"]

    @cached_property
    def drawn(self) -> Array:
        return np.fmin(self.loans["drawn"], self.ead)

    @cached_property
    def asset_class(self) -> Indices:
        return self.loans.or_else("class", basel.CLASSES.index(self.settings.asset_class)).astype(np.intp)

    @cached_property
    def borrower(self) -> CodedLabels:
        return connections.borrowers(self.loans, self.settings.join_names)

    @cached_property
    def group(self) -> CodedLabels:
        return connections.groups(self.loans, self.borrower, self.settings.parents_by_number)

    @cached_property
    def defaulter(self) -> Indices:
        return default.defaulters(self.borrower, self.asset_class)

    @cached_property
    def listed_pd(self) -> Array:
        return default.listed_pd(self.loans, self.settings)

    @cached_property
    def has_stages(self) -> bool:
        return stage.has_stages(self.loans, self.settings)

    @cached_property
    def by_rules(self) -> Staging:
        return stage.by_rules(self.loans, self.listed_pd, self.defaulter, self.settings)

    @cached_property
    def staged(self) -> Staging:
        return stage.final(self.loans, self.listed_pd, self.by_rules, self.settings)

    @cached_property
    def pd(self) -> Array:
        return default.after_staging(self.listed_pd, self.loans["stage"], self.staged.stage)

    @cached_property
    def performs_beside_a_default(self) -> np.ndarray:
        return default.performs_beside_a_default(self.pd, self.defaulter)

    @cached_property
    def guarantors(self) -> Guarantors:
        return guarantors_of(self.loans, self.borrower, self.group, self.pd)

    @cached_property
    def cover(self) -> Cover:
        return Cover(self.loans, self.asset_class, self.settings.use_collateral, self.guarantors.is_no_better)

    @cached_property
    def risk(self) -> Risk:
        """A loan in default loses its best estimate, where it has one."""
        cover, estimate = self.cover, self.loans["best_el"]
        estimate = estimate * np.where(cover.guarantee_is_void, ratio(cover.not_guaranteed, self.ead), 1.0)
        as_set = overrides.best_estimates(self.overrides, self.ead, cover.at_risk)
        estimate = np.where(np.isnan(as_set), estimate, as_set)
        lgd = np.where((self.pd == 1) & ~np.isnan(estimate), estimate, cover.lgd)
        who = self.asset_class, self.borrower.codes, self.group.codes
        return Risk(self.ead, cover.at_risk, self.pd, lgd, *who, self.settings, self._guarantees())

    def _guarantees(self) -> Risk | None:
        """Each is a loan to its guarantor, at the loan's LGD. A guarantor outside the book is a firm."""
        behind = self.guarantors
        if not behind.counts.any():
            return None
        covered = np.where(behind.counts, self.ead - self.cover.at_risk, 0.0)
        asset_class = behind.own(self.asset_class, basel.CLASSES.index("corporate"))
        who = (np.maximum(labels.codes, 0) for labels in (behind.who, behind.group))
        pd = np.where(behind.counts, behind.pd, 0.0)
        return Risk(
            0 * covered, covered, pd, self.cover.own_lgd, asset_class, next(who), next(who), self.settings
        )

    @cached_property
    def lgd_of_exposure(self) -> Array:
        """After guarantees too, so that exposure times PD times this is the expected loss."""
        risk = self.risk
        of_borrower = risk.lgd * np.where(self.ead > 0, ratio(risk.at_risk, self.ead), 1.0)
        return of_borrower + ratio(risk.of_guarantors.expected_loss, self.ead * self.pd)

    @cached_property
    def allocation(self) -> tuple[Array, str]:
        """Each loan's capital, or NaN and the reason. The book's own figures stand without it."""
        try:
            return self.risk.capital_by_loan, ""
        except ModelError as error:
            return np.full(len(self.ead), np.nan), str(error)

    @cached_property
    def sales(self) -> Array:
        return risk_weights.group_sales(self.loans["turnover"], self.borrower, self.group)

    @cached_property
    def rwa(self) -> Array:
        return np.bincount(self.risk.loan_of_part, self.rwa_of_parts).astype(float)

    @cached_property
    def rwa_of_parts(self) -> Array:
        maturity = self.loans.or_else("maturity", self.settings.maturity)
        terms = self.asset_class, maturity, self.sales
        rwa = self.cover.at_risk * risk_weights.weights(self.pd, self.cover.lgd, self.risk.lgd, *terms)
        if covered := self.risk.guarantees:
            terms = covered.asset_class, maturity, self.guarantors.own(self.sales, np.nan)
            weights = risk_weights.weights(covered.pd, covered.lgd, covered.lgd, *terms)
            return self.risk.in_parts(rwa, covered.at_risk * weights)
        return rwa

    @property
    def has_provision(self) -> bool:
        return self.has_stages and self.loans.has("maturity")

    @cached_property
    def terms(self) -> Terms:
        return provision.terms(self.loans, self.staged.stage, self.settings)

    @cached_property
    def claims(self) -> list[Obligation]:
        hazards = provision.hazards(self.risk, self.outlook, self.loans["set_pd"] < 1)
        on_borrowers = Obligation(self.risk, self.terms, hazards)
        return [
            on_borrowers,
            *([provision.on_guarantors(self.risk, self.terms)] if self.risk.guarantees else []),
        ]

    def provision_under(self, scenarios: Scenarios, least_stage: int = 1) -> Array:
        modelled = np.sum(
            [claim.from_stage(least_stage).provision(scenarios) for claim in self.claims], axis=0
        )
        return overrides.with_amounts(modelled, self.overrides, self.ead)

    @cached_property
    def provision(self) -> Array:
        if not self.has_provision:
            return np.full(len(self.ead), np.nan)
        return self.provision_under(self.outlook.scenarios)

    @property
    def is_booked(self) -> bool:
        return self.loans.has("own_provision")

    @cached_property
    def allowance(self) -> Array:
        """What the bank has booked or, where the file does not say, our provision."""
        return self.loans.or_else("own_provision", 0.0) if self.is_booked else self.provision
