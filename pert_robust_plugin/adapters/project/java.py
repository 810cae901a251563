"""The Java runtime in which MPXJ runs: started once, silently, or shared with a host that has its own."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeAlias

from pert_robust_plugin.adapters.project.java_runtimes import (
    bundled_runtime,
    import_jpype,
    package_folder,
    system_runtime,
)
from pert_robust_plugin.model import PlanError

Java: TypeAlias = Any
"""An object that lives in the Java runtime."""

_FLAGS = (
    "-XX:+IgnoreUnrecognizedVMOptions",
    "--enable-native-access=ALL-UNNAMED",
    # A run is too short for the optimising compiler or a parallel collector to pay off.
    "-XX:TieredStopAtLevel=1",
    "-XX:+UseSerialGC",
    "-XX:-UsePerfData",
    "-XX:-PrintWarnings",
    "-Djava.awt.headless=true",
    "-Duser.language=en",
)
_STARTING = threading.RLock()


@cache
def java_class(name: str) -> Java:
    with _STARTING:
        _start()
    return _jpype().JClass(name)


@cache
def initialise_meanwhile(name: str, neighbour: str) -> None:
    """Run a slow class's set-up on another core. `neighbour` is a loaded class from the same library."""
    jpype = _jpype()
    for_name, loader = java_class("java.lang.Class").forName, java_class(neighbour).class_.getClassLoader()

    def initialise() -> None:
        # A failure comes up again, with a message, when the class is used.
        with suppress(jpype.JException):
            java_class("java.lang.Thread").currentThread().setContextClassLoader(loader)
            for_name(name, True, loader)
        java_class("java.lang.Thread").detach()

    threading.Thread(target=initialise).start()


def stream_of(content: bytes) -> Java:
    return java_class("java.io.ByteArrayInputStream")(content)


def written_by(writer: Java, project: Java) -> bytes:
    """What one of MPXJ's writers makes of a project."""
    stream = java_class("java.io.ByteArrayOutputStream")()
    writer.write(project, stream)
    return bytes(memoryview(stream.toByteArray()))


def task_by_uid(project: Java, uid: int) -> Java:
    return project.getTaskByUniqueID(java_class("java.lang.Integer")(uid))


@contextmanager
def java_faults(source: str, problem: str, remedy: str) -> Iterator[None]:
    """Turn whatever MPXJ throws into a message for the user."""
    jpype = _jpype()
    try:
        yield
    except (jpype.JException, UnicodeDecodeError) as error:
        story = _story_of(error)
        if "password" in story:
            problem, remedy = "the file needs a password to open", "Save a copy without the password."
        elif "outofmemory" in story:
            problem, remedy = "the plan does not fit in this computer's memory", "Split the plan."
        raise PlanError(f"{source}: {problem}. {remedy}") from error


def _story_of(error: Java) -> str:
    """The messages of an exception and its causes. JPype cannot fetch one that quotes damaged text."""
    story = ""
    with suppress(UnicodeDecodeError):
        while hasattr(error, "getCause"):
            story += f" {error.toString()}"
            error = error.getCause()
    return story.lower()


@cache
def _start() -> None:
    jpype = _jpype()
    for jar in sorted((package_folder("mpxj") or Path()).glob("lib/*.jar")):
        jpype.addClassPath(jar)
    if not jpype.isJVMStarted():
        _start_first_that_works()
        if threading.current_thread() is not threading.main_thread():
            # At exit Java would wait for ever for this thread. Its next call attaches it as a daemon.
            jpype.JClass("java.lang.Thread").detach()
    # Without this, log4j reports on standard output that it has nowhere to log.
    properties = jpype.JClass("java.lang.System").getProperties()
    properties.putIfAbsent("log4j2.statusLoggerLevel", "OFF")


def _start_first_that_works() -> None:
    """Ours comes first, because JAVA_HOME is often left pointing at a Java that is too old."""
    jpype = _jpype()
    faults = []
    for find in (bundled_runtime, system_runtime):
        try:
            if library := find():
                jpype.startJVM(library, *_FLAGS, ignoreUnrecognized=True, interrupt=False)
                return
        except (OSError, RuntimeError, SystemError, ValueError, jpype.JVMNotSupportedException) as error:
            faults.append(error)
    told = [str(fault) for fault in faults if not isinstance(fault, jpype.JVMNotFoundException)]
    raise PlanError(
        "Project files are read with Java, which could not be started on this computer "
        f"({'; '.join(told) or 'none was found'}). Install Java 11 or later, for example from adoptium.net, "
        "and set JAVA_HOME to its folder."
    ) from faults[0]


def _jpype() -> Java:
    try:
        with _STARTING:
            return import_jpype()
    except (ImportError, OSError) as error:
        raise PlanError(
            f"Project files are read with Java, through JPype, which could not be loaded ({error}). "
            "Install it with: pip install --force-reinstall JPype1. On Windows, also on ARM, you can instead "
            "use pert-robust's Windows folder, which needs no install."
        ) from error
