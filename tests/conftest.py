"""Makes a skip a failure in CI, seeds the property tests, and offers the quick tier."""

import os

import pytest
from hypothesis import HealthCheck, settings

from resqu.bdd import manager

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="leave out the tests that are marked slow")


def pytest_configure(config):
    if config.option.quick:
        config.option.markexpr = f"({config.option.markexpr}) and not slow"


def pytest_runtest_setup(item):
    if item.get_closest_marker("cudd"):
        pytest.importorskip("dd.cudd", reason="dd has no CUDD for this system or this version of Python")


def _fail_if_skipped_in_ci(report):
    if report.skipped and os.environ.get("CI") and not hasattr(report, "wasxfail"):
        report.outcome = "failed"
        report.longrepr = f"a skip is a failure in CI: {report.longrepr[2]}"
    return report


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _fail_if_skipped_in_ci((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _fail_if_skipped_in_ci((yield))


@pytest.fixture(params=[pytest.param("dd.cudd", marks=pytest.mark.cudd), "dd.autoref"])
def each_bdd_library(request, monkeypatch):
    """CUDD comes with dd on some systems only, and elsewhere its Python BDDs run."""
    library = pytest.importorskip(request.param)
    monkeypatch.setattr(manager, "_library", lambda: library)
