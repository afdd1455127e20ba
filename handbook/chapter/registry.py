"""Finding chapters through pluggy. One broken plugin is reported, and leaves the others working."""

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cache, partial
from importlib import metadata
from pathlib import Path

import pluggy

from handbook.chapter.chapter import Chapter
from handbook.chapter.folders import import_plugin, plugin_paths
from handbook.chapter.validation import validate
from handbook.errors import ChapterError, InputError, as_chapter_error, suggest

GROUP = "handbook"
FOLDERS_VARIABLE = "HANDBOOK_PLUGINS"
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
    # Those added by `load_plugins`, which a worker process has to add again.
    folders: list[Path] = field(default_factory=list)

    def load(self, name: str, origin: str, importing: Callable[[], object], *, may_be_helper: bool = False) -> None:
        try:
            chapters = chapters_of(importing(), may_be_helper)
        except (Exception, SystemExit) as error:
            self.problems.append(f"the plugin '{name}' from {origin} is not loaded: {as_chapter_error(error)}")
            return
        for chapter in chapters:
            first = self.found.setdefault(chapter.name, Found(chapter, origin))
            # One file may be reached twice: installed for editing, and named as a folder.
            if _declared_at(first.chapter) != _declared_at(chapter):
                self.clashes[chapter.name] = (
                    f"two plugins claim the chapter '{chapter.name}': {first.origin} at {first.chapter.where} "
                    f"and {origin} at {chapter.where}; remove or rename one"
                )

    def load_folder(self, folder: Path) -> None:
        for path in plugin_paths(folder.resolve()):
            self.load(path.name, str(path.parent), partial(import_plugin, path), may_be_helper=True)

    def chapter(self, name: str) -> Chapter:
        if name in self.clashes:
            raise InputError(self.clashes[name])
        if name not in self.found:
            raise InputError(f"no chapter '{name}' is installed{suggest(name, self.found)}")
        return self.found[name].chapter

    @property
    def usable(self) -> list[Found]:
        return [found for name, found in sorted(self.found.items()) if name not in self.clashes]


def _declared_at(chapter: Chapter) -> tuple[Path, str]:
    return chapter.folder, Path(chapter.where).name


def chapters_of(plugin: object, may_be_helper: bool) -> list[Chapter]:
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
    if not answers and may_be_helper and not any(isinstance(each, Chapter) for each in vars(plugin).values()):
        return []
    if not answers:
        raise ChapterError("it needs a function handbook_chapters(), marked @hookimpl, that returns a list", where)
    chapters = [answers[0]] if isinstance(answers[0], Chapter) else list(answers[0])
    if not all(isinstance(chapter, Chapter) for chapter in chapters):
        raise ChapterError("handbook_chapters() must return a list of Chapter objects", where)
    for chapter in chapters:
        validate(chapter)
    return chapters


@cache
def registry() -> Registry:
    loaded = Registry()
    for entry in metadata.entry_points(group=GROUP):
        loaded.load(entry.name, f"{entry.dist.name} {entry.dist.version}" if entry.dist else entry.value, entry.load)
    for folder in filter(None, os.environ.get(FOLDERS_VARIABLE, "").split(os.pathsep)):
        loaded.load_folder(Path(folder))
    return loaded


def load_plugins(folder: str | os.PathLike[str]) -> list[str]:
    """Add the plugins in a folder to the installed ones. Returns what is wrong with any that did not load."""
    before = len(registry().problems)
    registry().load_folder(Path(folder))
    registry().folders.append(Path(folder).resolve())
    return registry().problems[before:]


def chapters() -> dict[str, Chapter]:
    """The installed chapters by name."""
    return {found.chapter.name: found.chapter for found in registry().usable}
