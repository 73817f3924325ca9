"""Films photographs through a known lens with OpenCV, so that no Ediza code has a hand in the truth.

usage: shoot.py SETTINGS_JSON FOLDER TRUTH_FOLDER
"""
import json
import sys
from pathlib import Path

import cv2
import numpy as np

DEFAULTS = {
    "frames": 40, "width": 1920, "height": 1280,
    "focal": 1050, "k1": -0.075, "k2": 0.012,
    # Standard deviation and limit of each angle, in degrees.
    "sway": 0.6, "swayLimit": 1.2, "swayPeriod": 0,
    # Degrees over the whole shoot.
    "pan": 0,
    # Standard deviation, and change over the whole shoot, in stops.
    "flicker": 0.15, "ramp": 0,
    # "linear" scales the light, "coded" the JPEG's values.
    "flickerIn": "linear",
    "noise": 1.5, "seed": 1, "margin": 1.3,
    # Stops lost in the corners.
    "vignetting": 0,
    # Each: photo, part [left, top, right, bottom] of it, band [top, bottom] of the view, speed in pixels a frame.
    # With "receding", the speed falls to nothing at the band's top, as on ground that runs to the horizon.
    "layers": [],
    # From a frame's index to "black", "blurred", "noise" or the path of another photo.
    "ruined": {},
}


def load(path, part, size):
    photo = cv2.imread(path)
    height, width = photo.shape[:2]
    left, top, right, bottom = part or (0, 0, 1, 1)
    photo = photo[int(top * height):int(bottom * height), int(left * width):int(right * width)]
    scale = max(size[0] / photo.shape[1], size[1] / photo.shape[0])
    photo = cv2.resize(photo, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA if scale < 1 else cv2.INTER_CUBIC)
    x, y = (photo.shape[1] - size[0]) // 2, (photo.shape[0] - size[1]) // 2
    return photo[y:y + size[1], x:x + size[0]]


def exposure_table(stops, kind):
    coded = np.arange(256) / 255
    if kind == "coded":
        return np.float32(255 * coded * 2 ** (stops / 2.2))
    light = np.where(coded <= 0.04045, coded / 12.92, ((coded + 0.055) / 1.055) ** 2.4) * 2 ** stops
    return np.float32(255 * np.where(light <= 0.0031308, light * 12.92, 1.055 * light ** (1 / 2.4) - 0.055))


def ruin(shot, how, random):
    if how == "black":
        return shot // 64
    if how == "blurred":
        return cv2.blur(shot, (45, 9))
    if how == "noise":
        return random.integers(256, size=shot.shape, dtype=np.uint8)
    return load(how, None, shot.shape[1::-1])


def main(settings, folder, truth):
    s = {**DEFAULTS, **settings}
    width, height, count, focal = s["width"], s["height"], s["frames"], s["focal"]
    random = np.random.default_rng(s["seed"])
    camera = np.array([[focal, 0, (width - 1) / 2], [0, focal, (height - 1) / 2], [0, 0, 1]])
    size = (int(width * s["margin"]), int(height * s["margin"]))
    world = np.array([[focal, 0, (size[0] - 1) / 2], [0, focal, (size[1] - 1) / 2], [0, 0, 1]])
    pixels = np.dstack(np.meshgrid(np.arange(width), np.arange(height))).astype(np.float32)
    rays = cv2.undistortPointsIter(pixels.reshape(-1, 1, 2), camera, np.array([s["k1"], s["k2"], 0, 0]), None, None,
                                   (cv2.TERM_CRITERIA_COUNT, 15, 0)).reshape(height, width, 2)

    still = load(s["photo"], s.get("part"), size)
    is_still = np.full(size[::-1], 255, np.uint8)
    layers = []
    for layer in s["layers"]:
        top, bottom = (int(np.clip((edge - 0.5) * height + size[1] / 2, 0, size[1])) for edge in layer["band"])
        layers.append((top, bottom, load(layer["photo"], layer.get("part"), (size[0], bottom - top)), layer["speed"], layer.get("receding")))
        is_still[top:bottom] = 0

    if s["swayPeriod"]:
        phases = 2 * np.pi * (np.arange(count)[:, None] / (s["swayPeriod"] * np.array([1, 1.37, 0.71])) + random.random(3))
        angles = s["swayLimit"] * np.sin(phases)
    else:
        angles = np.clip(random.normal(0, s["sway"], (count, 3)), -s["swayLimit"], s["swayLimit"])
    angles[:, 1] += np.linspace(-0.5, 0.5, count) * s["pan"]
    stops = random.normal(0, s["flicker"], count) + np.linspace(0, s["ramp"], count)
    grain = random.normal(0, s["noise"], (height + 64, width + 64, 3)).astype(np.float32)

    squared_radii = ((pixels - camera[:2, 2]) ** 2).sum(axis=2) / (camera[:2, 2] ** 2).sum()
    falloff = cv2.merge([np.float32(2 ** (-s["vignetting"] * squared_radii / 2.2))] * 3)

    rotations = [cv2.Rodrigues(np.radians(angle))[0] for angle in angles]
    for frame, rotation in enumerate(rotations):
        scene = still.copy()
        for top, bottom, picture, (dx, dy), is_receding in layers:
            shift = np.array([[1, dx * frame / (bottom - top), 0] if is_receding else [1, 0, dx * frame], [0, 1, dy * frame]], float)
            scene[top:bottom] = cv2.warpAffine(picture, shift, picture.shape[1::-1], flags=cv2.INTER_CUBIC, borderMode=cv2.BORDER_REFLECT)
        places = cv2.perspectiveTransform(rays, world @ rotation.T)
        shot = cv2.remap(scene, places, None, cv2.INTER_LANCZOS4, borderMode=cv2.BORDER_REFLECT)
        if s["vignetting"]:
            shot = cv2.multiply(shot, falloff, dtype=cv2.CV_8U)
        if str(frame) in s["ruined"]:
            shot = ruin(shot, s["ruined"][str(frame)], random)
        x, y = random.integers(64, size=2)
        shot = cv2.add(cv2.LUT(shot, exposure_table(stops[frame], s["flickerIn"])), grain[y:y + height, x:x + width], dtype=cv2.CV_8U)
        cv2.imwrite(str(folder / f"IMG_{frame + 1:04}.jpg"), shot, [cv2.IMWRITE_JPEG_QUALITY, 92])

    cv2.imwrite(str(truth / "world.png"), still, [cv2.IMWRITE_PNG_COMPRESSION, 1])
    cv2.imwrite(str(truth / "still.png"), is_still)
    facts = {**s, "camera": camera.tolist(), "world": world.tolist(), "rotations": [r.tolist() for r in rotations]}
    (truth / "truth.json").write_text(json.dumps(facts))


folders = [Path(path) for path in sys.argv[2:4]]
for path in folders:
    path.mkdir(parents=True, exist_ok=True)
main(json.loads(sys.argv[1]), *folders)
