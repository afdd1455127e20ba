"""Finding chapters through pluggy. One broken plugin is reported, and leaves the others working."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cache
from importlib import metadata

import pluggy

from handbook.chapter.chapter import Chapter
from handbook.errors import ChapterError, InputError, as_chapter_error, suggest

GROUP = "handbook"
hookimpl = pluggy.HookimplMarker(GROUP)
_hookspec = pluggy.HookspecMarker(GROUP)


class _Hooks:
    @_hookspec
    def handbook_chapters(self) -> Iterable[Chapter]:
        """Return the plugin's chapters."""
        raise NotImplementedError


@dataclass(frozen=True)
class Found:
    chapter: Chapter
    origin: str


@dataclass
class Registry:
    found: dict[str, Found] = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)
    clashes: dict[str, str] = field(default_factory=dict)

    def load(self, name: str, origin: str, import_plugin: Callable[[], object]) -> None:
        try:
            chapters = chapters_of(import_plugin())
        except (Exception, SystemExit) as error:
            self.problems.append(f"the plugin '{name}' from {origin} is not loaded: {as_chapter_error(error)}")
            return
        for chapter in chapters:
            first = self.found.setdefault(chapter.name, Found(chapter, origin))
            if first.chapter is not chapter:
                self.clashes[chapter.name] = (
                    f"two plugins claim the chapter '{chapter.name}': {first.origin} at {first.chapter.where} "
                    f"and {origin} at {chapter.where}; remove or rename one"
                )

    def chapter(self, name: str) -> Chapter:
        if name in self.clashes:
            raise InputError(self.clashes[name])
        if name not in self.found:
            raise InputError(f"no chapter '{name}' is installed{suggest(name, self.found)}")
        return self.found[name].chapter

    @property
    def usable(self) -> list[Found]:
        return [found for name, found in sorted(self.found.items()) if name not in self.clashes]


def chapters_of(plugin: object) -> list[Chapter]:
    # A manager for each plugin: a shared one stops at the first error and skips a repeated name in silence.
    manager = pluggy.PluginManager(GROUP)
    manager.add_hookspecs(_Hooks)
    manager.register(plugin)
    for caller in manager.get_hookcallers(plugin) or []:
        if not caller.has_spec():
            code = caller.get_hookimpls()[0].function.__code__
            message = f"'{caller.name}' is not a hook; did you mean 'handbook_chapters'?"
            raise ChapterError(message, f"{code.co_filename}:{code.co_firstlineno}")
    where = getattr(plugin, "__file__", "")
    answers = manager.hook.handbook_chapters()
    if not answers:
        raise ChapterError("it needs a function handbook_chapters(), marked @hookimpl, that returns a list", where)
    chapters = [answers[0]] if isinstance(answers[0], Chapter) else list(answers[0])
    if not all(isinstance(chapter, Chapter) for chapter in chapters):
        raise ChapterError("handbook_chapters() must return a list of Chapter objects", where)
    return chapters


@cache
def registry() -> Registry:
    loaded = Registry()
    for entry in metadata.entry_points(group=GROUP):
        loaded.load(entry.name, f"{entry.dist.name} {entry.dist.version}" if entry.dist else entry.value, entry.load)
    return loaded


def chapters() -> dict[str, Chapter]:
    """The installed chapters by name."""
    return {found.chapter.name: found.chapter for found in registry().usable}
