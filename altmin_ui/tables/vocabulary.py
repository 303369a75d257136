"""What a column's name says about its role."""

import re
import unicodedata

# Words that decide wherever they stand in a name, as in "centroid_lat" or "Customer ID".
_ANY_WORD = {
    "longitude": "lon lng longitude longitud longitudine längengrad intptlon intptlong",
    "latitude": "lat latitude latitud latitudine breitengrad intptlat",
    "id": "id uid uuid geoid fips statefp zip zipcode postcode code unnamed",
    "date": "date datum fecha",
    "weight": "weight weights gewicht poids peso",
    "amount": "demand population pop volume mass count quantity qty amount tonnes tons",
    "label": "name stname label city town place site location country state",
    "gap": "gap gaps error suboptimality residual",
    "objective": "objective obj loss cost",
}
# Words that decide only alone: "long" is a longitude, and "long jump" is not.
_WHOLE_NAME = {
    "longitude": "long",
    "x": "x xcoord easting east",
    "y": "y ycoord northing north",
    "z": "z zcoord",
    "id": "# no nr number index idx row node",
    "weight": "w wt wgt",
    "position": "year time timestamp t day month week k iter iteration step epoch",
}
_FILLERS = frozenset(
    {"coord", "coords", "coordinate", "pos", "position", "point", "centroid", "centre", "center"}
    | {"utm", "m", "km", "deg", "degrees", "dd"}
)
_ROLE_OF_WORD = {word: role for role, words in _ANY_WORD.items() for word in words.split()}
_ROLE_OF_NAME = {word: role for role, words in _WHOLE_NAME.items() for word in words.split()}


def role_of(name: str) -> str | None:
    without_unit = re.sub(r"\(.*?\)|\[.*?\]", " ", name[:200])
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", without_unit)
    words = re.findall(r"[^\W_]+|#", folded(spaced))
    core = " ".join(word for word in words if word not in _FILLERS)
    if core in _ROLE_OF_NAME:
        return _ROLE_OF_NAME[core]
    roles = {_ROLE_OF_WORD.get(word) for word in words}
    return next((role for role in _ANY_WORD if role in roles), None)


def folded(name: str) -> str:
    """`name` without differences of case, spacing or Unicode form."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())
