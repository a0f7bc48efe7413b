"""The table of kinds is complete."""

import re

import pytest

from tests.kernel.loading import KERNEL
from verify.kernel.certificates.kinds import all_checks, find_check, module_of
from verify.kernel.errors import InputError


def test_each_check_is_listed_under_the_module_that_holds_it():
    def home(check):
        return getattr(check.run, "func", check.run).__module__

    assert {key: module_of(*key) for key in all_checks()} == {
        key: home(check) for key, check in all_checks().items()
    }
    entering = [path for path in KERNEL.rglob("*.py") if re.search(r"^ *@?checks\(", path.read_text(), re.M)]
    assert len(entering) == len({home(check) for check in all_checks().values()})


@pytest.mark.parametrize("key", [(["3.2"], "exact"), ("3.2", ["exact"]), ("3.2", "run"), ("os", "census")])
def test_a_kind_that_is_not_known_is_refused(key):
    with pytest.raises(InputError, match="there is no check"):
        find_check(*key)
