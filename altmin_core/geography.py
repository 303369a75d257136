"""Longitude and latitude: a projection that keeps distances from its centre, and the median."""

import numpy as np
from numpy.typing import ArrayLike

from altmin_core.inputs import Array, InputError, as_array, as_vector

EARTH_RADIUS_KM = 6371.0088


def as_lon_lat(lon_lat: ArrayLike) -> Array:
    """Rows of [longitude, latitude] in degrees, checked against their ranges."""
    points = as_array("lon_lat", lon_lat, ndim=2)
    if points.shape[1] != 2 or len(points) == 0:
        raise InputError("lon_lat must have at least one row, of a longitude and a latitude.")
    for column, name, limit in ((0, "longitude", 360), (1, "latitude", 90)):
        if (outside := np.flatnonzero(np.abs(points[:, column]) > limit)).size:
            raise InputError(
                f"The {name} {points[outside[0], column]:g} in row {outside[0]} (counting from 0) "
                f"is outside −{limit} to {limit} degrees."
            )
    return points


def to_plane(lon_lat: ArrayLike, centre: ArrayLike) -> Array:
    """Kilometres east and north of `centre`, in its azimuthal equidistant projection.

    Takes one point or rows of points. The antipode, which has no bearing, is put due east.
    """
    east, north, up = _local_components(np.asarray(lon_lat, dtype=float), centre)
    arc = EARTH_RADIUS_KM * np.arctan2(np.hypot(east, north), up)
    bearing = np.arctan2(north, east)
    return np.stack([arc * np.cos(bearing), arc * np.sin(bearing)], axis=-1)


def to_sphere(xy_km: ArrayLike, centre: ArrayLike) -> Array:
    """The inverse of `to_plane`, with longitudes from −180 to 180."""
    x, y = np.moveaxis(np.asarray(xy_km, dtype=float) / EARTH_RADIUS_KM, -1, 0)
    centre_lon, centre_lat = np.asarray(centre, dtype=float)
    arc = np.hypot(x, y)
    east, north, up = x * np.sinc(arc / np.pi), y * np.sinc(arc / np.pi), np.cos(arc)
    sin_lat, cos_lat = np.sin(np.radians(centre_lat)), np.cos(np.radians(centre_lat))
    outward = up * cos_lat - north * sin_lat
    lon = centre_lon + np.degrees(np.arctan2(east, outward))
    lat = np.degrees(np.arctan2(up * sin_lat + north * cos_lat, np.hypot(east, outward)))
    return np.stack([_wrapped(lon), lat], axis=-1)


def spherical_mean(lon_lat: ArrayLike, weights: ArrayLike | None = None) -> Array:
    """The point of the surface above the centre of mass; the heaviest point if there is none."""
    points = as_lon_lat(lon_lat)
    mass = _as_weights(weights, len(points))
    x, y, z = (mass / mass.sum()) @ _unit_vectors(points)
    if np.linalg.norm([x, y, z]) < 1e-12:
        lon, lat = points[np.argmax(mass)]
        return np.array([_wrapped(lon), lat])
    return np.degrees([np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))])


def _as_weights(weights: ArrayLike | None, count: int) -> Array:
    mass = np.ones(count) if weights is None else as_vector("weights", weights, count)
    if mass.min() < 0:
        raise InputError(f"The weight in row {mass.argmin()} (counting from 0) is negative.")
    if not mass.any():
        raise InputError("At least one weight must be positive.")
    return mass


def _wrapped(lon: Array) -> Array:
    """Longitudes from −180 to 180. Those already there keep every digit."""
    return lon - 360 * np.round(lon / 360)


def _unit_vectors(points: Array) -> Array:
    lon, lat = np.radians(points).T
    return np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])


def _local_components(points: Array, centre: ArrayLike) -> tuple[Array, Array, Array]:
    """The points' unit vectors, along east, north and up at `centre`.

    Written in differences of angles, so that points a millimetre apart keep their digits.
    """
    centre_lon, centre_lat = np.asarray(centre, dtype=float)
    lon_step = np.radians(_wrapped(points[..., 0] - centre_lon))
    lat_step = np.radians(points[..., 1] - centre_lat)
    cos_lat = np.sin(np.radians(90 - np.abs(points[..., 1])))  # exactly zero at a pole
    drop = 2 * cos_lat * np.sin(lon_step / 2) ** 2
    east = cos_lat * np.sin(lon_step)
    north = np.sin(lat_step) + np.sin(np.radians(centre_lat)) * drop
    up = np.cos(lat_step) - np.cos(np.radians(centre_lat)) * drop
    return east, north, up
