"""Notebooks as `atlib lab` opens and saves them: with stills, and no reference to a dead widget."""

from typing import Any

from jupyter_server.services.contents.largefilemanager import AsyncLargeFileManager

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


def keep_stills(model: dict[str, Any]) -> dict[str, Any]:
    """A widget dies with its kernel, and JupyterLab would then show "model not found"."""
    if model.get("type") == "notebook" and isinstance(model.get("content"), dict):
        for cell in model["content"].get("cells", []):
            for output in cell.get("outputs", []):
                data = output.get("data", {})
                if "image/png" in data or data.get("text/plain") == "":  # or a progress bar
                    data.pop(WIDGET_VIEW, None)
    return model


class Stills(AsyncLargeFileManager):
    """Opening is covered too, for notebooks that another Jupyter saved."""

    async def get(self, *arguments: Any, **options: Any) -> Any:
        return keep_stills(await super().get(*arguments, **options))

    async def save(self, model: dict[str, Any], path: str = "") -> Any:
        return await super().save(keep_stills(model), path)
