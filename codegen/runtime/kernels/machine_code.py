"""Compiles LLVM text for this processor, and keeps the result on disk."""

import contextlib
import hashlib
import os
import sys
import tempfile
import threading
from pathlib import Path
from typing import Any

import llvmlite
from llvmlite import binding

CACHE_SETTING = "DOSEBOOK_CACHE"

# A fork waits for a compilation to finish, or the child would inherit LLVM's locks while held.
_compiling = threading.RLock()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_compiling.acquire,
        after_in_parent=_compiling.release,
        after_in_child=_compiling._at_fork_reinit,  # type: ignore[attr-defined]
    )


def load(source: str, function: str) -> tuple[Any, int]:
    """The engine that holds the compiled code, which must be kept, and the function's address."""
    with _compiling:
        binding.initialize_native_target()
        binding.initialize_native_asmprinter()
        triple, cpu = binding.get_process_triple(), binding.get_host_cpu_name()
        features = ""
        with contextlib.suppress(RuntimeError):  # some systems do not list them
            features = binding.get_host_cpu_features().flatten()
        machine = binding.Target.from_triple(triple).create_target_machine(
            cpu=cpu, features=features, opt=3, jit=True
        )
        identity = "\n".join([llvmlite.__version__, triple, cpu, features, source])
        name = hashlib.sha256(identity.encode()).hexdigest()[:40]
        code = _read(name)
        if code is None:
            module = binding.parse_assembly(source)
            module.triple, module.data_layout = triple, str(machine.target_data)
            module.verify()
            code = machine.emit_object(module)
            _write(name, code)
        engine = binding.create_mcjit_compiler(binding.parse_assembly(""), machine)
        engine.add_object_file(binding.ObjectFileRef.from_data(code))
        engine.finalize_object()
        address = engine.get_function_address(function)
    if not address:
        raise OSError("the compiled kernel could not be loaded")
    return engine, address


def _cache_folder() -> Path:
    if setting := os.environ.get(CACHE_SETTING):
        return Path(setting)
    variable = "LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME"
    return Path(os.environ.get(variable) or Path.home() / ".cache") / "dosebook" / "kernels"


def _seal(name: str, code: bytes) -> bytes:
    return hashlib.sha256(name.encode() + code).digest()


def _read(name: str) -> bytes | None:
    """The cached code, unless it is absent or damaged."""
    try:
        stored = (_cache_folder() / name).read_bytes()
    except (OSError, RuntimeError):
        return None
    return stored[32:] if stored[:32] == _seal(name, stored[32:]) else None


def _write(name: str, code: bytes) -> None:
    """Without a cache that can be written, each process compiles for itself."""
    with contextlib.suppress(OSError, RuntimeError):
        folder = _cache_folder()
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile(dir=folder, delete=False) as partial:
            partial.write(_seal(name, code) + code)
        Path(partial.name).replace(folder / name)
