"""TOML as typed by hand or pasted from a word processor. Each mistake is explained, with a line that works."""

import json
import re
import tomllib
from typing import Any

from handbook.errors import InputError

_MOST_MISTAKES = 20
_QUOTES = "\"'“”„‟«»‘’‚″"
_CURLY = re.compile("[“”„‟«»‘’‚]")
_ASSIGNMENT = re.compile(r"\s*(?P<key>[^=:]+?)\s*(?P<sign>=+|:)\s*(?P<value>.*?)\s*")
_WORDS = {"true": "true", "yes": "true", "false": "false", "no": "false"}


def parse_toml(text: str) -> dict[str, Any]:
    """TOML stops at its first mistake. So each line is mended or blanked in turn, to find them all."""
    lines, problems, seen = text.split("\n"), list[str](), set[int]()
    while len(problems) < _MOST_MISTAKES:
        try:
            document = tomllib.loads("\n".join(lines))
        except RecursionError:
            raise InputError("this is not valid TOML: it is nested too deeply") from None
        except ValueError as error:
            # Lines pasted from a web page or a word processor have no-break spaces around their parts.
            if (spaced := [_plainly_spaced(line) for line in lines]) != lines:
                lines = spaced
                continue
            index = _line_of(error, lines)
            if index is None or (index in seen and not lines[index]):
                problems.append(f"this is not valid TOML: {str(error)[:200]}")
                break
            problem, lines[index] = _explained(lines, index, str(error))
            problems.append(f"line {index + 1}: {problem}")
            seen.add(index)
        else:
            if not problems:
                return document
            break
    raise InputError(*problems)


def _plainly_spaced(line: str) -> str:
    if line.isascii() or _parsed(line) is not None:
        return line
    line = re.sub(r"^[\s\u200b\ufeff]+|[\s\u200b]+$", "", line)
    return re.sub(r"^([\w.]+)\s*=\s*", r"\1 = ", re.sub(r"\s+(?=#[^\"']*$)", " ", line))


def _parsed(line: str) -> dict[str, Any] | None:
    try:
        return tomllib.loads(line)
    except (ValueError, RecursionError):
        return None


def _line_of(error: ValueError, lines: list[str]) -> int | None:
    stated = re.search(r"at line (\d+)", str(error))
    index = int(stated[1]) - 1 if stated else len(lines) - 1
    if (_parsed(lines[index]) is None and "Unclosed" not in str(error)) or re.match("Cannot|Duplicate", str(error)):
        return index
    # A quote or bracket that is left open is noticed only further down.
    return next((n for n in range(index, -1, -1) if "=" in lines[n] and _parsed(lines[n]) is None), None)


def _explained(lines: list[str], index: int, error: str) -> tuple[str, str]:
    """What is wrong with a line, and what to read on with."""
    line = lines[index].strip()
    if _parsed(line) is not None:
        name = line.partition("=")[0].strip() if not line.startswith("[") else line.partition("#")[0].strip()
        earlier = [n + 1 for n in range(index) if lines[n].partition("=")[0].partition("#")[0].strip() == name]
        where = f", first in line {earlier[-1]}" if earlier else ""
        return f"{name} is given twice{where}; keep one", ""
    causes, mended = _mended(line)
    if mended and _parsed(mended) is not None:
        return f"{', and '.join(causes)}; write: {mended}", mended
    return (causes[0] if causes else f"cannot read '{line[:60]}' ({error.partition(' (at')[0][:80]})"), ""


def _mended(line: str) -> tuple[list[str], str]:
    if section := re.fullmatch(
        r"[\[({]+\s*([\w. -]+?)\s*[\])}]*:?|(inputs|report|tolerances|sampling)\s*[\]:]?", line, re.I
    ):
        name = "_".join((section[1] or section[2]).lower().split())
        return ["a section is one word in square brackets"], f"[[{name}]]" if line.startswith("[[") else f"[{name}]"
    if remark := re.fullmatch(r"(?://|;|--|%|')\s*(.*)", line):
        return ["a comment starts with #"], f"# {remark[1]}"
    parts = _ASSIGNMENT.fullmatch(line) or re.fullmatch(r"(?P<key>\w+)(?P<sign> )\s*(?P<value>[\d\"“].*)", line)
    if parts is None:
        return [f"'{line[:60]}' is not of the form key = value; if it is a remark"], f"# {line[:200]}"
    key = re.sub(r"[\s–—-]+", "_", parts["key"].strip(_QUOTES + "•·*- \t"))
    if not re.fullmatch(r"[A-Za-z0-9_.]+", key):
        return [f"the key '{parts['key'][:60]}' must be Latin letters, digits and underscores"], ""
    causes = [f"the key '{parts['key']}' must be one plain word, with underscores for spaces"] * (key != parts["key"])
    causes += [f"{key} needs one equals sign before its value"] * (parts["sign"] != "=")
    value = parts["value"]
    if not value or value.startswith("#"):
        return [f"{key} has no value; give one, or remove the line"], ""
    if _parsed(f"x = {value}") is None or _has_lone_backslash(value):
        cause, value = _mended_value(value)
        causes.append(f"the value of {key} {cause}")
    return causes, f"{key.lower()} = {value}"


def _has_lone_backslash(value: str) -> bool:
    return not value.startswith("'") and re.search(r'(?<!\\)\\(?![\\"])', value) is not None


def _mended_value(typed: str) -> tuple[str, str]:
    value = re.sub(r"\s+(?:#|//|;)[^\"“”]*$", "", typed).rstrip(",; ")
    if value != typed and _parsed(f"x = {value}") is not None and not _has_lone_backslash(value):
        return "has something after it, where only a comment with # may stand", value
    if value.startswith("{"):
        pairs = re.findall(r"(\w+)\s*[=:]\s*(.+?)\s*(?=,\s*\w+\s*[=:]|,?\s*\}?$)", value)
        mended = ", ".join(f"{key} = {_mended_value(each)[1]}" for key, each in pairs)
        return 'must be pairs of key = "value" in braces, on one line', f"{{ {mended} }}" if pairs else ""
    if value.startswith("["):
        items = re.split(r"\s*;\s*" if ";" in value else r"\s*,\s*", value.strip("[],; "))
        mended = ", ".join(each if _parsed(f"x = {each}") else _mended_value(each)[1] for each in items)
        return "must be a list in square brackets, with commas between", f"[{mended}]" if all(items) else ""
    if value.casefold() in _WORDS:
        return "must be true or false, in small letters", _WORDS[value.casefold()]
    inner = value[1:] if value[0] in _QUOTES else value
    if value[0] in _QUOTES or _CURLY.match(value[-1]) or not re.search(r"\d\s*[\"']$", value):
        inner = inner[:-1] if inner[-1:] in _QUOTES else inner
    # The unit was left outside the quotes.
    inner = re.sub(r"^([\d.,]+)[\"”]\s+(?=[^\W\d]|°|%)", r"\1 ", inner)
    if "\\" in inner:
        path = "/" * inner.startswith("\\\\") + re.sub(r"\\+", "/", inner)
        return "has backslashes, which are special in double quotes", json.dumps(path, ensure_ascii=False)
    if _CURLY.search(value[0] + value[-1]):
        cause = "has a word processor's curly quotes, and needs straight ones"
    else:
        cause = "needs straight quotes round the whole of it"
    return cause, json.dumps(inner.strip(), ensure_ascii=False)
