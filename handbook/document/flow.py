"""The diagram of what feeds what in a drive. Each giver has a lane of its own, so no line crosses a box."""

from collections.abc import Callable, Mapping

from handbook.calculation.calculation import Calculation
from handbook.calculation.links import owner
from handbook.case.drive_file import VALUES
from handbook.graphics.drawing import Drawing
from handbook.graphics.labels import Verbatim, shortened

_WIDTH, _BOX, _LINE, _GAP, _LANE, _MOST_LANES_WIDTH = 460.0, 84.0, 10.0, 7.0, 11.0, 110.0
_COLOURS = ("accent", "second", "third", "fourth", "fifth")


def links_of(section: Calculation) -> dict[str, str]:
    """Return where each linked input of a section, and each linked cell, is taken from."""
    return {**section.case.links, **section.case.cell_links}


def flow_diagram(sections: Mapping[str, Calculation], worded: Callable[[str], str]) -> Drawing:
    """Return the diagram. `worded` gives what to print for the names in a link."""
    links = {name: links_of(section) for name, section in sections.items()}
    givers = list(dict.fromkeys(owner(source) for own in links.values() for source in own.values()))
    rows = ({VALUES: dict[str, str]()} if VALUES in givers else {}) | links
    heights = {name: _LINE * (len(own) + (name in givers) or 1) + 6 for name, own in rows.items()}
    sheet = Drawing(_WIDTH, sum(heights.values()) + _GAP * (len(rows) - 1) + 2)
    lane = min(_LANE, _MOST_LANES_WIDTH / len(givers))
    left, top, tops = lane * len(givers) + 12, sheet.height - 1, {}
    for name, height in heights.items():
        tops[name], top = top, top - height - _GAP
        fill = "part" if name == VALUES else "good" if sections[name].passed else "bad"
        sheet.rectangle((left, tops[name] - height), (left + _BOX, tops[name]), fill=fill)
        sheet.label((left + _BOX / 2, tops[name] - height / 2), Verbatim(shortened(Verbatim(name), 16)))
    for name, own in rows.items():
        for place, (taken, source) in enumerate(own.items()):
            giver = owner(source)
            x, colour = left - 10 - lane * (len(givers) - 1 - givers.index(giver)), _COLOURS[givers.index(giver) % 5]
            out, into = tops[giver] - heights[giver] + 8, tops[name] - 8 - _LINE * place
            sheet.arrow((left, out), (x, out), (x, into), (left, into), colour=colour)
            words = shortened(Verbatim(worded(f"{taken} from {source}")), int((_WIDTH - left - _BOX) / 4.4))
            sheet.label((left + _BOX + 6, into), words, align="left", colour=colour, size=7.5)
    return sheet
