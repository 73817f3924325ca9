"""Prints, as JSON, what liblensfun 0.3 does to a few pixels with every lens in the XML files named."""

import ctypes as c
import json
import sys

WIDTH, HEIGHT = 3000, 2000
PIXELS = [(0, 0), (2999, 700), (1100, 1500)]
APERTURE, DISTANCE = 6.3, 3
FLOAT32, INTENSITY, RECTILINEAR = 3, 3, 1
TCA, VIGNETTING, DISTORTION, GEOMETRY = 1, 2, 8, 16


class Lens(c.Structure):
    _fields_ = [
        ("maker", c.c_char_p),
        ("model", c.c_char_p),
        ("focal_range", c.c_float * 2),
        ("aperture_range", c.c_float * 2),
        ("mounts", c.c_void_p),
        ("center", c.c_float * 2),
        ("crop_factor", c.c_float),
    ]


library = c.CDLL("liblensfun.so.1")
library.lf_db_new.restype = library.lf_modifier_new.restype = c.c_void_p
library.lf_db_get_lenses.restype = c.POINTER(c.POINTER(Lens))


def create_modifier(lens, focal, corrections):
    modifier = c.c_void_p(library.lf_modifier_new(lens, c.c_float(lens[0].crop_factor), WIDTH, HEIGHT))
    settings = map(c.c_float, (focal, APERTURE, DISTANCE, 1))
    library.lf_modifier_initialize(modifier, lens, FLOAT32, *settings, RECTILINEAR, corrections, 0)
    return modifier


def sources(modifier, x, y):
    result = (c.c_float * 6)(*[x, y] * 3)
    library.lf_modifier_apply_subpixel_geometry_distortion(modifier, c.c_float(x), c.c_float(y), 1, 1, result)
    return [result[0:2], result[2:4], result[4:6]]


def gain(modifier, x, y):
    value = (c.c_float * 4)(1)
    library.lf_modifier_apply_color_modification(modifier, value, c.c_float(x), c.c_float(y), 1, 1, INTENSITY, 4)
    return value[0]


def describe(lens):
    shortest, longest = lens[0].focal_range
    focal = c.c_float(shortest + 0.37 * (longest - shortest)).value
    plain = create_modifier(lens, focal, TCA | VIGNETTING | DISTORTION)
    rectified = create_modifier(lens, focal, DISTORTION | GEOMETRY)
    return {
        "maker": lens[0].maker.decode(),
        "model": lens[0].model.decode().strip(),
        "cropFactor": lens[0].crop_factor,
        "focal": focal,
        "aperture": APERTURE,
        "distance": DISTANCE,
        "width": WIDTH,
        "height": HEIGHT,
        "points": [
            {"pixel": pixel, "sources": sources(plain, *pixel), "gain": gain(plain, *pixel), "rectified": sources(rectified, *pixel)[1]}
            for pixel in PIXELS
        ],
    }


database = c.c_void_p(library.lf_db_new())
for path in sys.argv[1:]:
    if library.lf_db_load_file(database, path.encode()) != 0:
        sys.exit(f"liblensfun cannot read {path}")
results = []
for lens in library.lf_db_get_lenses(database):
    if not lens:
        break
    results.append(describe(lens))
print(json.dumps(results))
