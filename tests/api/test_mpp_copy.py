"""Asking for the .mpp copy: by its name, by an option, in a batch and in memory."""

import pytest

from fixtures.mpp_files import compound_file
from pert_robust_plugin import PlanError, batch, enrich
from pert_robust_plugin.portfolio.job import enrich_job
from pert_robust_plugin.portfolio.processes import Processes
from tests.project.mpp.copies import HOUSE_MPP, streams_in
from tests.project.samples import HOUSE
from tests.project.written import assert_mpxj_reads_back

QUICK = {"gamma": 1, "runs": 0}
TEMPLATE = HOUSE_MPP.replace(b"MSProject.MPP14", b"MSProject.MPT14")


@pytest.fixture
def plan(tmp_path):
    (tmp_path / "house.mpp").write_bytes(HOUSE_MPP)
    return tmp_path / "house.mpp"


def names_in(folder):
    return sorted(path.name for path in folder.iterdir())


def codes_of(analysis):
    return [notice.code for notice in analysis.warnings]


def test_naming_an_mpp_file_writes_that_alone(plan):
    analysis = enrich(plan, plan.with_name("Copy.MPP"), **QUICK)
    assert names_in(plan.parent) == ["Copy.MPP", "house.mpp"]
    assert_mpxj_reads_back(plan.with_name("Copy.MPP").read_bytes(), analysis)
    assert plan.read_bytes() == HOUSE_MPP


def test_the_usual_outputs_gain_it_only_on_request(plan):
    enrich(plan, **QUICK)
    assert names_in(plan.parent) == ["house.mpp", "house.robust.xlsx", "house.robust.xml"]
    enrich(plan, mpp=True, **QUICK)
    assert "house.robust.mpp" in names_in(plan.parent)
    assert "house.robust.mpp" in enrich(HOUSE_MPP, name="house.mpp", mpp=True, **QUICK).files


@pytest.mark.parametrize("in_a_batch", [False, True])
def test_a_copy_that_is_not_renewed_is_named_until_it_is_deleted(plan, in_a_batch, monkeypatch):
    monkeypatch.setattr(Processes, "run", lambda _, job: enrich_job(job))
    (out := plan.with_name("out")).mkdir()

    def is_named(**options):
        options |= QUICK
        result = batch(plan, out, **options).projects[0] if in_a_batch else enrich(plan, out, **options)
        return any("house.robust.mpp is from an earlier run" in own.message for own in result.warnings)

    assert not is_named(mpp=True)
    copy = (out / "house.robust.mpp").read_bytes()
    assert [is_named(), is_named()] == [True, True]
    assert (out / "house.robust.mpp").read_bytes() == copy
    (out / "house.robust.mpp").unlink()
    assert not is_named()


def test_the_plan_itself_is_never_changed(plan):
    with pytest.raises(PlanError, match="is the plan itself"):
        enrich(plan, plan, **QUICK)
    with pytest.raises(PlanError, match="cannot be changed in place"):
        enrich(plan, in_place=True, mpp=True, **QUICK)
    assert plan.read_bytes() == HOUSE_MPP


def test_another_plan_is_not_overwritten(plan):
    plan.with_name("other.mpp").write_bytes(HOUSE_MPP)
    with pytest.raises(PlanError, match="was not written by pert-robust"):
        enrich(plan, plan.with_name("other.mpp"), **QUICK)


@pytest.mark.parametrize("name", ["house.robust.mpp", "copy.mpp"])
def test_an_earlier_copy_is_replaced_but_kept_if_it_was_saved_since(plan, name):
    copy = plan.with_name(name)
    enrich(plan, copy, **QUICK)
    assert "backup-kept" not in codes_of(enrich(plan, copy, gamma=2, runs=0))
    saved_again = compound_file(streams_in(copy.read_bytes()))
    copy.write_bytes(saved_again)
    assert "backup-kept" in codes_of(enrich(plan, copy, **QUICK))
    assert saved_again in [path.read_bytes() for path in plan.parent.iterdir()]


def test_a_refusal_is_an_error_only_if_nothing_else_was_wanted(plan):
    plan.write_bytes(TEMPLATE)
    with pytest.raises(PlanError, match="it is a template"):
        enrich(plan, plan.with_name("copy.mpp"), **QUICK)
    assert names_in(plan.parent) == ["house.mpp"]
    assert "no-mpp-copy" in codes_of(enrich(plan, mpp=True, **QUICK))
    assert names_in(plan.parent) == ["house.mpp", "house.robust.xlsx", "house.robust.xml"]


def test_no_other_format_becomes_an_mpp_file(tmp_path):
    with pytest.raises(PlanError, match=r"only an \.mpp plan can have an \.mpp copy.*\.xml"):
        enrich(HOUSE, tmp_path / "house.mpp", name="house.xml", **QUICK)


def test_a_batch_copies_each_mpp_plan_that_it_can(plan, tmp_path_factory):
    plan.with_name("template.mpp").write_bytes(TEMPLATE)
    plan.with_name("other.xml").write_bytes(HOUSE)
    output = tmp_path_factory.mktemp("results")
    batch([plan.parent], output, mpp=True, jobs=1, **QUICK)
    assert [path.name for path in output.glob("*.mpp")] == ["house.robust.mpp"]
    assert len(list(output.glob("*.robust.xml"))) == 3


def test_a_batch_too_keeps_a_copy_that_was_saved_since(plan, tmp_path_factory):
    output = tmp_path_factory.mktemp("results")
    copy = output / "house.robust.mpp"
    enrich(plan, copy, **QUICK)
    saved_again = compound_file(streams_in(copy.read_bytes()))
    copy.write_bytes(saved_again)
    first, second = (batch([plan], output, mpp=True, jobs=1, **QUICK).projects[0] for _ in range(2))
    assert "backup-kept" in codes_of(first) and "backup-kept" not in codes_of(second)
    assert (output / "house.robust.backup.mpp").read_bytes() == saved_again != copy.read_bytes()
