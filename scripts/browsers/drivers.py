"""Firefox and WebKit behind one small interface."""

import os
import socket
import subprocess
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from shutil import which
from typing import Any

from marionette_driver.marionette import Marionette
from selenium import webdriver
from selenium.webdriver.remote.command import Command

PATIENCE = 180  # seconds for any one thing, which a loaded machine may need


@dataclass
class Browser:
    go: Callable[[str], object]
    run: Callable[[str], Any]  # the body of a function, in the page
    act: Callable[[list[dict]], object]  # WebDriver's input actions
    resize: Callable[[int, int], object]
    screenshot: Callable[[], bytes]


@contextmanager
def firefox(folder: Path) -> Iterator[Browser]:
    port = _free_port()
    preferences = {
        "marionette.port": port,
        "focusmanager.testmode": "true",
        # Firefox has no business with its maker's servers here.
        "network.dns.disabled": "true",
        "network.proxy.type": 0,
    }
    (folder / "user.js").write_text("".join(f'user_pref("{name}", {value});\n' for name, value in preferences.items()))
    command = [which("firefox-esr") or "firefox", "--headless", "--marionette", "--no-remote", "--profile", str(folder)]
    with _running(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL):
        client = Marionette("127.0.0.1", port=port, socket_timeout=2 * PATIENCE)
        client.raise_for_port(timeout=PATIENCE)
        client.start_session({"timeouts": _timeouts()})
        try:
            yield Browser(
                go=client.navigate,
                run=lambda body: client.execute_script(body, sandbox=None),
                act=client.actions.perform,
                resize=lambda width, height: client.set_window_rect(width=width, height=height),
                screenshot=lambda: client.screenshot(format="binary", full=False),
            )
        finally:
            client.delete_session(send_request=False)


@contextmanager
def webkit(folder: Path) -> Iterator[Browser]:
    options = webdriver.WebKitGTKOptions()
    options.binary_location = str(next(Path("/usr/lib").glob("*/webkit2gtk-4.*/MiniBrowser")))
    options.add_argument("--automation")
    options.timeouts = _timeouts()
    options.ignore_local_proxy_environment_variables()
    with ExitStack() as stack:
        screen = ["Xvfb", "-displayfd", "1", "-screen", "0", "1600x1200x24", "-nolisten", "tcp"]
        display = stack.enter_context(_running(screen, stdout=subprocess.PIPE)).stdout.readline()
        environment = os.environ | {"DISPLAY": f":{int(display)}", "XDG_CACHE_HOME": str(folder)}
        service = webdriver.WebKitGTKService(which("WebKitWebDriver"), env=environment)
        driver = stack.enter_context(webdriver.WebKitGTK(options, service))
        driver.command_executor.client_config.timeout = 2 * PATIENCE
        yield Browser(
            go=driver.get,
            run=driver.execute_script,
            act=lambda actions: driver.execute(Command.W3C_ACTIONS, {"actions": actions}),
            resize=driver.set_window_size,
            screenshot=driver.get_screenshot_as_png,
        )


BROWSERS = {"firefox": firefox, "webkit": webkit}


def _timeouts() -> dict[str, int]:
    return {"pageLoad": 1000 * PATIENCE, "script": 1000 * PATIENCE}


def _free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def _running(command: list[str], **popen: Any) -> Iterator[subprocess.Popen]:
    with subprocess.Popen(command, **popen) as process:
        try:
            yield process
        finally:
            process.terminate()
            try:
                process.wait(20)
            except subprocess.TimeoutExpired:
                process.kill()
