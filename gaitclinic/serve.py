"""The `serve` command: the web server, a worker and the scheduler on one machine."""

import argparse
import os
import socket
from ipaddress import ip_address
from pathlib import Path

from django.conf import settings

from gaitclinic import demo
from gaitclinic.errors import CommandFailed
from gaitclinic.processes import scheduler, web, worker
from gaitclinic.processes.migrate import migrate, set_up_lines
from gaitclinic.processes.options import add_processes
from gaitclinic.supervisor import Child, supervised
from patients.services.queue import broker

#: How a browser on this machine reaches a server that listens there.
_LOCAL = {"127.0.0.1": "127.0.0.1", "0.0.0.0": "127.0.0.1", "::1": "[::1]", "::": "[::1]"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--port", type=int, default=8000, metavar="N", help="8000 unless given; 0 for any free one")
    add("--host", default="127.0.0.1", help="the address to listen on; 127.0.0.1 unless given")
    add("--demo", action="store_true", help="add simulated patients, and print a login")
    add_processes(parser, "--workers", 2, "analyses run at once")


def run(args: argparse.Namespace) -> int:
    with _listen(args.host, args.port) as listener:
        lines = _whereabouts(*listener.getsockname()[:2])
        migrate()
        login = demo.prepare() if args.demo else None
        if login:
            lines += [f"  Username: {login.username}", f"  Password: {login.password}"]
        if broker.length() is None:
            lines += ["The broker cannot be reached, so uploads will wait. Check REDIS_URL."]
        lines += set_up_lines()
        lines += [f"Its data is in {settings.DATA_DIR}. Stop it with Ctrl-C."]
        print("\n".join(lines), flush=True)
        socket_fd = listener.fileno()
        children = [
            Child(
                web.command(f"fd://{socket_fd}", processes=2), _environment(), keep_open=[socket_fd]
            ),
            Child(worker.command(args.workers), _environment()),
        ]
        with supervised(children) as revive:
            scheduler.schedule(also=revive)
    return 0


def _listen(host: str, port: int) -> socket.socket:
    """Opened here, so that a taken port is refused at once, and early visitors wait their turn."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family)
    except (OSError, OverflowError) as error:
        raise CommandFailed(
            f"Cannot listen on {host}:{port} ({error}). Choose another --port or --host."
        ) from error


def _whereabouts(host: str, port: int) -> list[str]:
    if settings.PUBLIC_URL:
        return [f"Gait Clinic is at {settings.PUBLIC_URL}/", f"It listens on {host}, port {port}."]
    if host not in _LOCAL:
        raise CommandFailed(f"To serve on {host}, set GAITCLINIC_URL to the address users type.")
    lines = [f"Gait Clinic is at http://{_LOCAL[host]}:{port}/"]
    if ip_address(host).is_unspecified:
        lines += ["Other machines are refused until GAITCLINIC_URL names the address they use."]
    return lines


def _environment() -> dict[str, str]:
    # The children must run this same code, even from a checkout that is not installed.
    path = [str(Path(__file__).resolve().parents[1]), os.environ.get("PYTHONPATH", "")]
    return os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, path))}
