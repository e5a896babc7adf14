"""Uses the page of `plcs view` in headless Chromium, by keyboard: page.py PLCS [FOLDER FOR SCREENSHOTS]."""

import base64, json, os, shutil, subprocess, sys, tempfile, time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
HOSTILE = '</script><!--<img src="x" onerror="console.error(1)">@@style@@'
# A move that is earlier than the example's, and comes later in the file.
MORE = f"""
/representing_location(loc_id='{HOSTILE}', loc_org_id='Halden Rotorcraft')/
/representing_activity_actual(id='DEL-0412', id_owner='Northmoor Air Services', method=^delivering,
    year=2024, month=2, day=13, hour=8, sense=exact, hour_offset=0)/
/product_location_change(ID='MOVE-0999', source_organization='NORTHMOOR', related_product=^gearbox,
    prior_location=$representing_location.location, subsequent_location=^store, related_activity='DEL-0412')/
"""


class Browser:
    """Speaks the DevTools protocol over a pair of pipes."""

    def __init__(self, profile):
        (its_in, self.out), (self.input, its_out) = os.pipe(), os.pipe()
        flags = "headless disable-gpu disable-quic no-first-run disable-background-networking "
        flags += "disable-component-update disable-sync remote-debugging-pipe" + " no-sandbox" * (os.geteuid() == 0)
        command = [shutil.which("chromium") or "chromium-browser", f"--user-data-dir={profile}", *(f"--{it}" for it in flags.split())]

        def as_3_and_4():
            first, second = os.dup(its_in), os.dup(its_out)
            os.dup2(first, 3), os.dup2(second, 4)

        self.process = subprocess.Popen(command, preexec_fn=as_3_and_4, close_fds=False, stderr=subprocess.DEVNULL)
        os.close(its_in), os.close(its_out)
        self.buffer, self.events, self.count, self.session = b"", [], 0, {}
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **target)
        for domain in "Runtime", "Log", "Network", "Page":
            self.call(f"{domain}.enable")
        self.call("Emulation.setDeviceMetricsOverride", width=1360, height=760, deviceScaleFactor=1, mobile=False)

    def call(self, method, **params):
        self.count += 1
        os.write(self.out, json.dumps({"id": self.count, "method": method, "params": params, **self.session}).encode() + b"\0")
        while True:
            while b"\0" not in self.buffer:
                self.buffer += os.read(self.input, 1 << 20) or sys.exit("the browser has gone")
            text, self.buffer = self.buffer.split(b"\0", 1)
            message = json.loads(text)
            if message.get("id") == self.count:
                return message["result"]
            self.events.append(message)

    def wait(self, expression):
        for _ in range(1500):
            if value := self.call("Runtime.evaluate", expression=expression, returnByValue=True)["result"].get("value"):
                return value
            time.sleep(0.02)
        sys.exit(f"never true: {expression}\n{self.faults()}")

    def press(self, key):
        text, code = ("\r", 13) if key == "Enter" else (key, 0)
        self.call("Input.dispatchKeyEvent", type="keyDown", key=key, text=text, windowsVirtualKeyCode=code)
        self.call("Input.dispatchKeyEvent", type="keyUp", key=key)

    def open_first(self, words):
        for key in ["/", *words, "Enter", "Enter"]:
            self.press(key)
        self.wait("location.hash.startsWith('#record') && !!document.querySelector('main svg')")

    def shoot(self, path):
        Path(path).write_bytes(base64.b64decode(self.call("Page.captureScreenshot")["data"]))

    def faults(self):
        return [it for it in self.events if it["method"] in ("Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded")]

    def close(self):
        self.session = {}
        self.call("Browser.close")
        self.process.wait()


def check(browser, page, shots):
    browser.call("Page.navigate", url=page.as_uri())
    assert "16 records" in browser.wait("document.querySelector('main h1') && document.querySelector('main').innerText")
    browser.open_first("gb-340-0117")
    assert browser.wait("document.querySelector('h1').textContent") == "GB-340-0117"
    moves = browser.wait("[...document.querySelectorAll('#referrers tbody tr')].map((row) => row.innerText)")
    assert [move.split()[0] for move in moves] == ["2024-02-13", "2024-03-04"], moves
    assert "MOVE-0999" in moves[0] and "<img src=" in moves[0] and "Skerry hangar 1" in moves[1], moves
    assert "Product_as_individual" in browser.wait("document.querySelector('svg').textContent")
    papers = set()
    for scheme in "light", "dark":
        browser.call("Emulation.setEmulatedMedia", features=[{"name": "prefers-color-scheme", "value": scheme}])
        papers.add(browser.wait("getComputedStyle(document.body).backgroundColor"))
        for folder in shots:
            browser.shoot(f"{folder}/{scheme}.png")
    assert len(papers) == 2, papers
    for view, count in ("table", "tables"), ("record", "records"):
        for at in range(browser.wait(f"{count}.length")):
            browser.wait(f"history.replaceState(null, '', '#{view}={at}'), show(), !document.querySelector('img')")
    requests = {it["params"]["request"]["url"] for it in browser.events if it["method"] == "Network.requestWillBeSent"}
    assert requests - {"data:,"} == {page.as_uri()}, requests
    assert not browser.faults(), browser.faults()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        folder = Path(name)
        (folder / "a.calls").write_text((ROOT / "examples/fleet.calls").read_text() + MORE + "Location\nLocation.name = 'Dock'\n")
        for line in "expand a.calls -o fleet.stp", "view fleet.stp -o fleet.html":
            subprocess.run([Path(sys.argv[1]).resolve(), *line.split()], cwd=folder, check=True)
        browser = Browser(folder / "profile")
        try:
            check(browser, folder / "fleet.html", sys.argv[2:])
        finally:
            browser.close()
