"""The commands' flags and the functions' keywords, which no release can take back."""

import argparse
import inspect
import re

import pytest

import boundaryqa
from boundaryqa.cli.main import COMMANDS, build_parser
from boundaryqa.validators.datum import InputOptions

FUNCTIONS = [name for name in boundaryqa.__all__ if not name.endswith("Error")]


def subcommands(parser):
    actions = (each for each in parser._actions if isinstance(each, argparse._SubParsersAction))
    return {name: command for action in actions for name, command in action.choices.items()}


def arguments(parser):
    return [*parser._actions, *(each for kind in subcommands(parser).values() for each in arguments(kind))]


@pytest.mark.parametrize("name", [name for name in COMMANDS if name != "datasets"])
def test_a_commands_flags_are_its_functions_keywords(name):
    keywords = set(inspect.signature(getattr(boundaryqa, name)).parameters)
    if "reading" in keywords:
        keywords = keywords - {"reading"} | set(InputOptions.__annotations__)
    found = arguments(subcommands(build_parser())[name])
    assert {each.dest for each in found} - {"help", "json"} == keywords
    for each in found:
        assert each.option_strings[-1:] in ([], ["--" + each.dest.rstrip("_").replace("_", "-")])


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_keyword_is_documented(name):
    function = getattr(boundaryqa, name)
    entries = re.findall(r"^    ([a-z_, ]+): ", inspect.getdoc(function), re.MULTILINE)
    documented = {keyword for entry in entries for keyword in entry.split(", ")}
    assert documented == set(inspect.signature(function).parameters)
