"""What axe finds that would shut a reader out."""

from axe_playwright_python.sync_playwright import Axe


def grave_findings(page, where=".atlib-explorer"):
    found = Axe().run(page, context=where).response["violations"]
    grave = (v for v in found if v["impact"] in ("serious", "critical"))
    return [(v["id"], v["nodes"][0]["html"][:200]) for v in grave]
