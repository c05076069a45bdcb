"""Notebooks as `atlib lab` opens and saves them: with stills, and no reference to a dead widget."""

from collections.abc import Iterator
from typing import Any

from jupyter_server.services.contents.largefilemanager import AsyncLargeFileManager

from .._outputs import add_alt_text, as_stored


def _outputs(model: dict[str, Any]) -> Iterator[Any]:
    if model.get("type") == "notebook" and isinstance(model.get("content"), dict):
        for cell in model["content"].get("cells", []):
            yield from cell.get("outputs", [])


class Stills(AsyncLargeFileManager):
    async def get(self, *arguments: Any, **options: Any) -> Any:
        model = await super().get(*arguments, **options)
        for output in _outputs(model):
            as_stored(output)  # another Jupyter may have saved it
            add_alt_text(output)
        return model

    async def save(self, model: dict[str, Any], path: str = "") -> Any:
        for output in _outputs(model):
            as_stored(output)
        return await super().save(model, path)
