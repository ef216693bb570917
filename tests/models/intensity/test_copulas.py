"""Student and Clayton pools, and names that recover differently, each against a second route."""

import itertools

import numpy as np
import pytest
from scipy import stats
from scipy.special import ndtr

import xlcredit as xl

HAZARD = np.array([0.01, 0.08, 0.03, 0.15, 0.05])
RECOVERY = np.array([0.4, 0.1, 0.6, 0.25, 0.7])
CIR = {
    "model": "cir", "names": 5, "kappa": 0.6, "sigma": 0.2, "common_theta": 0.04, "common_start": 0.02,
    "own_theta": HAZARD, "own_start": HAZARD[::-1].copy(),
}  # fmt: skip
COPULAS = {
    "gaussian": {"model": "copula", "rho": 0.3},
    "t": {"model": "copula", "rho": 0.3, "dof": 4},
    "clayton": {"model": "clayton", "rho": 0.3},
}


def pool(copula, hazard=HAZARD, **more):
    return COPULAS[copula] | {"names": len(hazard), "hazard": hazard} | more


def by_recursion(pd):
    law = np.zeros((len(pd) + 1, *pd.shape[1:]))
    law[0] = 1
    for chance in pd:
        law[1:], law[0] = law[1:] * (1 - chance) + law[:-1] * chance, law[0] * (1 - chance)
    return law


@pytest.mark.parametrize(("rho", "dof"), [(0.3, 4), (0, 3), (0.001, 1), (0.9, 0.5), (0.5, 200), (0.97, 8)])
@pytest.mark.parametrize("hazard", [HAZARD, np.full(6, 0.02), np.array([0, 1e-4, 0.5, 2])], ids=len)
def test_student_counts_against_a_dense_double_sum(rho, dof, hazard):
    u = np.linspace(-3.3, 3.3, 700)  # the chi-squared variable's own probability, by the tanh-sinh rule
    level = 1 / (1 + np.exp(-np.pi * np.sinh(u)))
    chance = np.pi * np.cosh(u) * level * (1 - level) * (u[1] - u[0])
    scale = np.sqrt(stats.chi2.ppf(np.minimum(level, 1 - 1e-16), dof) / dof)
    x = np.linspace(-7.5, 7.5, 181)
    points = stats.t.ppf(np.clip(-np.expm1(-5 * hazard), 1e-14, 1), dof)
    pd = ndtr((points[:, None, None] * scale[:, None] - np.sqrt(rho) * x) / np.sqrt(1 - rho))
    expected = by_recursion(pd) @ stats.norm.pdf(x) * (x[1] - x[0]) @ chance
    assert xl.CR_DEFAULT_COUNT(5, pool("t", hazard, rho=rho, dof=dof)) == pytest.approx(expected, abs=2e-8)


@pytest.mark.parametrize(("dof", "hazard"), [(0.5, 2e-5), (1, 2e-5), (2, 1e-6)])
def test_a_student_pool_that_seldom_defaults_keeps_its_digits(dof, hazard):
    hazards, log_square = hazard * np.linspace(1, 1.3, 125), np.linspace(-150, 6, 3000)
    chance = np.exp(stats.chi2.logpdf(np.exp(log_square), dof) + log_square) * (log_square[1] - log_square[0])
    points = stats.t.ppf(-np.expm1(-hazards), dof)
    expected = by_recursion(ndtr(np.outer(points, np.exp(log_square / 2) / np.sqrt(dof)))) @ chance
    ours = xl.CR_DEFAULT_COUNT(1, pool("t", hazards, rho=0, dof=dof))
    assert np.abs(ours - expected).sum() < 2e-8


@pytest.mark.parametrize("rho", [1e-9, 0.01, 0.3, 0.9, 0.999])
@pytest.mark.parametrize("hazard", [HAZARD, np.full(7, 0.02), np.array([1e-6, 1e-3, 0.5, 3])], ids=len)
def test_clayton_counts_against_its_closed_form(rho, hazard):
    tau = 2 / np.pi * np.arcsin(rho)
    alpha, log_pd, names = 2 * tau / (1 - tau), np.log(-np.expm1(-5 * hazard)), len(hazard)

    def all_default(group):
        least = log_pd[list(group)].min()
        others = np.sort(log_pd[list(group)])[1:]
        return np.exp(
            least - np.log1p(np.sum(np.exp(alpha * (least - others)) * -np.expm1(alpha * others))) / alpha
        )

    sums = [1] + [sum(map(all_default, itertools.combinations(range(names), n))) for n in range(1, names + 1)]
    expected = np.polynomial.Polynomial(sums)(np.polynomial.Polynomial([-1, 1])).coef
    assert xl.CR_DEFAULT_COUNT(5, pool("clayton", hazard, rho=rho)) == pytest.approx(expected, abs=1e-8)


@pytest.mark.parametrize("copula", ["t", "clayton"])
def test_equal_names_and_all_but_equal_ones_agree(copula):
    equal = np.full(125, 0.01)
    nearly = equal * (1 + 1e-12 * np.arange(125))
    counts = [xl.CR_DEFAULT_COUNT(5, pool(copula, hazard)) for hazard in (equal, nearly)]
    assert counts[0] == pytest.approx(counts[1], abs=1e-8)


def test_tail_dependence_is_that_of_the_copula():
    assert xl.CR_POOL_TAIL_DEPENDENCE(0.05, pool("t")) == xl.CR_TAIL_DEPENDENCE("t", 0.3, 0.05, 4)
    assert xl.CR_POOL_TAIL_DEPENDENCE(0.05, pool("clayton")) == xl.CR_TAIL_DEPENDENCE("clayton", 0.3, 0.05)


@pytest.mark.parametrize("copula", ["t", "clayton"])
def test_base_correlation_refuses_other_copulas(copula):
    with pytest.raises(xl.InputError, match="by which the market quotes"):
        xl.CR_BASE_CORRELATION([0.1], [0.3], 5, 0.01, 0.4, 0.03, pool(copula))


def default_times(model, paths=400_000):
    rng = np.random.default_rng(1)
    if model == "cir":
        paths, step = paths // 4, 0.025
        level = np.append(CIR["own_theta"], CIR["common_theta"]).astype(np.float32)[:, None]
        start = np.append(CIR["own_start"], CIR["common_start"]).astype(np.float32)
        intensity = np.repeat(start[:, None], paths, axis=1)
        left, times = rng.exponential(size=(5, paths)), np.full((5, paths), np.inf)
        for done in range(200):
            now, shocks = np.maximum(intensity, 0), rng.standard_normal(intensity.shape, np.float32)
            intensity += 0.6 * (level - now) * step + 0.2 * np.sqrt(now * step) * shocks
            both = (now + np.maximum(intensity, 0)) / 2
            used = (both[:5] + both[5]) * step
            falls = np.nonzero((left > 0) & (left <= used))
            times[falls] = (done + left[falls] / used[falls]) * step
            left -= used
        return times.T
    normal = np.sqrt(0.3) * rng.normal(size=(paths, 1)) + np.sqrt(0.7) * rng.normal(size=(paths, 5))
    tau = 2 / np.pi * np.arcsin(0.3)
    alpha = 2 * tau / (1 - tau)
    if model == "clayton":
        uniform = (1 + rng.exponential(size=(paths, 5)) / rng.gamma(1 / alpha, size=(paths, 1))) ** (
            -1 / alpha
        )
    else:
        uniform = (
            stats.t.cdf(normal / np.sqrt(rng.chisquare(4, (paths, 1)) / 4), 4)
            if model == "t"
            else ndtr(normal)
        )
    return -np.log1p(-uniform) / HAZARD


@pytest.mark.parametrize("model", [*COPULAS, "cir"])
def test_own_recoveries_against_simulated_defaults(model):
    plain = CIR if model == "cir" else pool(model)
    own = plain | {"recovery": RECOVERY}
    times = default_times(model)
    allowed = 2 / np.sqrt(len(times))  # four standard errors, for a figure between 0 and 1
    loss = (times <= 5) @ (1 - RECOVERY) / 5
    for attach, detach in ((0, 0.1), (0.1, 0.3)):
        simulated = np.clip((loss - attach) / (detach - attach), 0, 1).mean()
        assert xl.CR_CDO_EL(attach, detach, 5, 0.4, own) == pytest.approx(simulated, abs=allowed)
    for k in (1, 2, 4):
        name = np.argsort(times)[:, k - 1]
        paid = (1 - RECOVERY)[name][np.sort(times)[:, k - 1] <= 5]
        mean_payout = xl.CR_BASKET_CDS(k, 5, 0.4, 0, own) / xl.CR_BASKET_CDS(k, 5, 0, 0, plain)
        assert mean_payout == pytest.approx(paid.mean(), abs=4 * paid.std() / np.sqrt(len(paid)))


@pytest.mark.parametrize("model", [*COPULAS, "cir"])
def test_all_the_baskets_together_pay_every_name_its_loss(model):
    own = (CIR if model == "cir" else pool(model)) | {"recovery": RECOVERY}
    # With one payment at the end and no interest, a spread is the payout over the chance of no trigger.
    spreads = xl.CR_BASKET_CDS(np.arange(1, 6), 1, 0.4, 0, own, 1, "end")
    untriggered = np.cumsum(xl.CR_DEFAULT_COUNT(1, own))[:5]
    assert spreads @ untriggered == pytest.approx(5 * xl.CR_CDO_EL(0, 1, 1, 0.4, own), rel=2e-5)


@pytest.mark.parametrize("seed", range(6))
def test_odd_recoveries_against_every_outcome(seed):
    rng = np.random.default_rng(seed)
    hazard, lgd = rng.uniform(0.005, 0.1, 10), rng.uniform(0.2, 1, 10)
    x = np.linspace(-7, 7, 141)
    pd = ndtr((stats.norm.ppf(-np.expm1(-5 * hazard))[:, None] - np.sqrt(0.3) * x) / np.sqrt(0.7))
    outcomes = np.array(list(itertools.product((0, 1), repeat=10)))
    chance = np.exp(outcomes @ np.log(pd) + (1 - outcomes) @ np.log1p(-pd)) @ stats.norm.pdf(x) / 10
    attach = np.array([0, 0.03, lgd[0] / 10, 0.15])
    detach = attach + [0.03, 0.04, 0.01, 0.85]
    expected = chance @ np.clip(((outcomes @ lgd / 10)[:, None] - attach) / (detach - attach), 0, 1)
    ours = xl.CR_CDO_EL(attach, detach, 5, 0.4, pool("gaussian", hazard, recovery=1 - lgd))
    assert ours == pytest.approx(expected, abs=1e-4)


def test_the_argument_serves_the_empty_cells_and_one_value_serves_all():
    def loss(recovery, *row):
        top = [["model", "copula"], ["names", 3], ["hazard", 0.05], ["rho", 0.3]]
        return xl.CR_CDO_EL(
            0.1, 0.3, 5, recovery, top + [[None if i else "recovery", r] for i, r in enumerate(row)]
        )

    assert loss(0.2, 0.6, None, 0.5) == loss(0.9, 0.6, 0.2, 0.5)
    assert loss(0.9, 0.2) == loss(0.2)
    with pytest.raises(xl.InputError, match="recovery, value 2: 40 is above 1"):
        loss(0.2, 0.6, 40)
    with pytest.raises(xl.InputError, match="more than 3 values"):
        loss(0.2, 0.1, 0.2, 0.3, 0.4)
