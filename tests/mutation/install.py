"""Puts changed kernel code into this process. Nothing is written to the source tree."""

import ast
import builtins
import copy
import gc
import importlib
import sys
from functools import _lru_cache_wrapper
from importlib.machinery import SourceFileLoader
from types import CodeType, FunctionType

from tests.mutation.mutants import KERNEL, ROOT, TREES, applied
from tests.mutation.operators import but_first, but_last


def _file(code):
    return code.co_filename.removeprefix(f"{KERNEL}/")


def _compiled(file, tree):
    return compile(ast.fix_missing_locations(tree), str(KERNEL / file), "exec")


def _codes(code):
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield constant
            yield from _codes(constant)


def _only(body, names):
    """The one definition with this dotted name, since compiling a whole file is slow."""
    node = copy.copy(next(each for each in body if getattr(each, "name", "") == names[0]))
    if names[1:]:
        node.body = _only(node.body, names[1:])
    return [node]


def _import_the_kernel():
    for file in TREES:
        importlib.import_module(f"verify.kernel.{file[:-3].replace('/', '.')}".removesuffix(".__init__"))


class _Probes(ast.NodeTransformer):
    def __init__(self, file):
        self.file = file

    def visit(self, node):
        self.generic_visit(node)
        if not isinstance(node, ast.stmt):
            return node
        return [ast.parse(f"reached_lines.add('{self.file}:{node.lineno}')").body[0], node]


class Kernel:
    """The imported kernel. Make it before anything else imports `verify`."""

    def __init__(self):
        vars(builtins).update(but_first=but_first, but_last=but_last, reached_lines=set())
        self.run_on_import = set()
        sys.setprofile(
            lambda frame, *_: self.run_on_import.add((_file(frame.f_code), frame.f_code.co_qualname))
        )
        _import_the_kernel()
        sys.setprofile(None)
        live = gc.get_objects()
        self.functions = {
            (_file(f.__code__), f.__code__.co_qualname): f for f in live if type(f) is FunctionType
        }
        self.caches, self.originals = [], {}
        self.probed = {
            file: _compiled(file, _Probes(file).visit(copy.deepcopy(t))) for file, t in TREES.items()
        }

    def find_caches(self):
        """Call this once the tests are imported. No cached value may outlive its mutant."""
        # Commands import late. A cache that a child made would be missed, and each child would pay again.
        for path in sorted(ROOT.glob("verify/algorithms/**/[!_]*.py")):
            importlib.import_module(".".join(path.relative_to(ROOT).with_suffix("").parts))
        wrappers = (each for each in gc.get_objects() if type(each) is _lru_cache_wrapper)
        self.caches = [each for each in wrappers if each.__module__.startswith(("verify", "tests.kernel"))]

    def _clear_caches(self):
        for cache in self.caches:
            cache.cache_clear()

    def _swap(self, file, module_code):
        for code in _codes(module_code):
            if "<" not in code.co_qualname and (function := self.functions.get((file, code.co_qualname))):
                self.originals.setdefault(function, function.__code__)
                function.__code__ = code

    def restore(self):
        while self.originals:
            function, function.__code__ = self.originals.popitem()
        self._clear_caches()

    def record_lines(self):
        """The set to which each statement adds its place when it runs."""
        if not self.originals:
            for file, code in self.probed.items():
                self._swap(file, code)
        self._clear_caches()
        builtins.reached_lines.clear()
        return builtins.reached_lines

    def needs_import(self, mutant):
        return not mutant.function or (mutant.file, mutant.function) in self.run_on_import

    def swap_in(self, mutant):
        with applied(mutant.place, mutant.replacement):
            body = _only(TREES[mutant.file].body, mutant.function.split("."))
            self._swap(mutant.file, _compiled(mutant.file, ast.Module(body, [])))
        self._clear_caches()

    def import_anew(self, mutant):
        """For code that runs on import. The tests must then be collected again."""
        with applied(mutant.place, mutant.replacement):
            code = _compiled(mutant.file, TREES[mutant.file])
        original = SourceFileLoader.get_code
        SourceFileLoader.get_code = lambda loader, name: (
            code if loader.path == code.co_filename else original(loader, name)
        )
        for name in [name for name in sys.modules if name.split(".")[0] in ("verify", "tests")]:
            del sys.modules[name]
        _import_the_kernel()
