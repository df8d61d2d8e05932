"""Converting projected coordinates, such as State Plane feet, through the extra `gis`."""

from typing import Final

from pyproj import CRS, Transformer, network
from pyproj.exceptions import ProjError

from console.core.errors import ConsoleError

_MARGIN_DEGREES: Final = 3  # a county often uses the zone next to its own


class Projection:
    """One coordinate system, and the way from it to WGS 84."""

    def __init__(self, system: str) -> None:
        # PROJ_NETWORK in the environment would otherwise have it download grids.
        network.set_network_enabled(False)  # type: ignore[attr-defined]
        try:
            self._crs = CRS.from_user_input(system)
            self.name = self._crs.name
            self._is_known = (self._crs.is_projected or self._crs.is_geographic) and (
                not self.name.lower().startswith("undefined")
            )
            if self._is_known:
                self.to_degrees = Transformer.from_crs(self._crs, 4326, always_xy=True).transform
        except ProjError as error:
            raise ConsoleError(
                f"“{system[:60]}” is not a known coordinate system. Give its code, as in EPSG:2284."
            ) from error

    def doubt(self, sample: list[tuple[float, float]], *, in_degrees: bool) -> str:
        """Return why some coordinates cannot be in this system, or nothing if they can."""
        if not self._is_known:
            return "The file's coordinate system is not tied to the earth."
        x, y = sorted(sample)[len(sample) // 2]
        example = f"Coordinates such as {x:.10g}, {y:.10g}"
        if in_degrees != self._crs.is_geographic:
            return f"{example} are {'' if in_degrees else 'not '}degrees, unlike {self.name}."
        area, (east, north) = self._crs.area_of_use, self.to_degrees(x, y)
        if area and not in_degrees:
            width = (area.east - area.west) % 360 or 360
            across = (east - area.west + _MARGIN_DEGREES) % 360 <= width + 2 * _MARGIN_DEGREES
            if not (across and area.south - _MARGIN_DEGREES < north < area.north + _MARGIN_DEGREES):
                return f"{example} lie far outside the area of {self.name}."
        return ""
