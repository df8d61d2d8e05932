"""A process that imports the console once, then forks a copy of itself for each command.

Importing takes most of a short command's time, and the tests run hundreds of commands. Each fork
is still a real process, with its own streams, environment and exit code. Linux only.
"""

import atexit
import gc
import json
import os
import pkgutil
import runpy
import signal
import socket
import subprocess
import sys
import time
from contextlib import suppress
from importlib import import_module
from tempfile import TemporaryFile

_LARGEST_REQUEST = 1 << 20
# Qt reads its environment as it loads, so each fork loads it for itself.
_NOT_PRELOADED = ("console.__main__", "console.ui", "console.reports")


class ForkServer:
    """The tests' end of one server. It runs one command at a time."""

    def __init__(self, env):
        self._socket, far_end = socket.socketpair(type=socket.SOCK_SEQPACKET)
        with far_end:
            self._process = subprocess.Popen(
                [sys.executable, "-m", __name__, str(far_end.fileno())],
                env=env,
                pass_fds=[far_end.fileno()],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
            )
        atexit.register(self.close)

    def run(self, args, stdin, env, timeout):
        """Run one command to its end. Return its exit code, output and errors."""
        os.umask(umask := os.umask(0o077))
        request = {"args": args, "env": env, "cwd": os.getcwd(), "umask": umask, "timeout": timeout}  # noqa: PTH109
        with TemporaryFile() as source, TemporaryFile() as output, TemporaryFile() as errors:
            source.write(stdin)
            source.seek(0)
            streams = [file.fileno() for file in (source, output, errors)]
            socket.send_fds(self._socket, [json.dumps(request).encode()], streams)
            reply = self._socket.recv(16)
            assert reply, "the fork server has stopped"
            if int(reply) == -signal.SIGALRM:
                raise subprocess.TimeoutExpired(args, timeout)
            output.seek(0)
            errors.seek(0)
            return int(reply), output.read(), errors.read()

    def close(self):
        self._socket.close()
        self._process.wait()


def preload():
    """Import the console and build its models, so that no fork has to."""
    from pydantic import BaseModel

    import console

    def import_all(package):
        for found in pkgutil.iter_modules(package.__path__, f"{package.__name__}."):
            if not (found.name.startswith(_NOT_PRELOADED) or found.name.endswith(".windows")):
                with suppress(ModuleNotFoundError):  # the link's packages are optional
                    module = import_module(found.name)
                    if found.ispkg:
                        import_all(module)

    def build_models(base):
        for model in base.__subclasses__():
            model.model_rebuild(raise_errors=False)
            build_models(model)

    import_all(console)
    build_models(BaseModel)
    gc.freeze()


def _serve(connection):
    """Fork for each request. Only a fork returns, with the request that it is to run."""
    while True:
        request, streams, _, _ = socket.recv_fds(connection, _LARGEST_REQUEST, 3)
        if not request:
            sys.exit()
        if (pid := os.fork()) == 0:
            connection.close()
            for number, stream in enumerate(streams):
                os.dup2(stream, number)
                os.close(stream)
            return json.loads(request)
        for stream in streams:
            os.close(stream)
        connection.send(b"%d" % os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]))


def _run_console(args, env, cwd, umask, timeout):
    os.environ.clear()
    os.environ.update(env)
    time.tzset()
    os.chdir(cwd)
    os.umask(umask)
    signal.alarm(timeout)
    sys.argv[1:] = args
    runpy.run_module("console", run_name="__main__")


if __name__ == "__main__":
    preload()
    _run_console(**_serve(socket.socket(fileno=int(sys.argv[1]))))
