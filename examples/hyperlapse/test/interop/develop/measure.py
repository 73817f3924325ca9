"""Measures finished frames with OpenCV, knowing nothing of how they were made. Prints JSON.

usage: measure.py film FRAMES_FOLDER TRUTH_FOLDER [INDEX_TO_SKIP...]
       measure.py shake FRAMES_FOLDER
       measure.py shift FIRST SECOND LEFT TOP RIGHT BOTTOM
"""
import json
import sys
from pathlib import Path

import cv2
import numpy as np

FLOW = {"winSize": (41, 41), "maxLevel": 4, "criteria": (cv2.TERM_CRITERIA_COUNT | cv2.TERM_CRITERIA_EPS, 30, 0.002)}


def grey(path):
    return cv2.imread(str(path), cv2.IMREAD_GRAYSCALE)


def evened(picture):
    """Takes out local brightness and contrast, which Lucas-Kanade flow would mistake for motion."""
    picture = cv2.GaussianBlur(np.float32(picture), (0, 0), 0.7)
    detail = picture - cv2.blur(picture, (21, 21))
    return cv2.convertScaleAbs(np.maximum(0, 128 + 40 * detail / np.sqrt(np.abs(cv2.blur(detail * detail, (41, 41))) + 4)))


def corners(picture, mask=None, count=400):
    inside = np.zeros_like(picture)
    inside[24:-24, 24:-24] = 255 if mask is None else mask[24:-24, 24:-24]
    return cv2.goodFeaturesToTrack(picture, count, 0.003, max(picture.shape) / 60, mask=inside, blockSize=7)


def follow(first, second, points):
    """Where the points went, and which of them came back when followed the other way."""
    there, found, _ = cv2.calcOpticalFlowPyrLK(first, second, points, None, **FLOW)
    back, _, _ = cv2.calcOpticalFlowPyrLK(second, first, there, None, **FLOW)
    return there, (found.ravel() == 1) & (distances(back, points) < 0.5)


def distances(one, other):
    return np.linalg.norm(one - other, axis=2).ravel()


def find_homography(source, target):
    scale = 900 / max(target.shape)
    sift = cv2.SIFT_create(2500)
    (keys, a), (others, b) = (sift.detectAndCompute(cv2.resize(p, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA), None) for p in (source, target))
    pairs = [best for best, second in cv2.BFMatcher().knnMatch(a, b, k=2) if best.distance < 0.75 * second.distance]
    return cv2.findHomography(np.float32([keys[p.queryIdx].pt for p in pairs]) / scale, np.float32([others[p.trainIdx].pt for p in pairs]) / scale, cv2.RANSAC, 4)[0]


def film(folder, truth_folder, *skipped):
    truth = json.loads(Path(truth_folder, "truth.json").read_text())
    paths = [path for index, path in enumerate(sorted(Path(folder).glob("*.jpg"))) if str(index) not in skipped]
    first = grey(paths[0])
    size = first.shape[::-1]
    world, is_still = grey(Path(truth_folder, "world.png")), grey(Path(truth_folder, "still.png"))
    to_film = find_homography(world & is_still, first)
    mask = cv2.erode(cv2.warpPerspective(is_still, to_film, size), np.ones((61, 61), np.uint8))
    points = corners(first, mask, 200)
    reference = evened(first)

    # The world is a flat picture, so any rectilinear view of it is a homography away.
    ideal, found = follow(reference, evened(cv2.warpPerspective(world, to_film, size, flags=cv2.INTER_CUBIC)), points)
    rest = cv2.findHomography(ideal[found], points[found], cv2.LMEDS)[0]
    bends = distances(cv2.perspectiveTransform(ideal[found], rest), points[found])

    drifts, brightness = [], []
    for path in paths:
        frame = grey(path)
        brightness.append(cv2.mean(frame, mask)[0])
        if path != paths[0]:
            drifts.append(distances(cv2.calcOpticalFlowPyrLK(reference, evened(frame), points, None, **FLOW)[0], points))

    steps = np.diff(np.log(brightness))

    along = np.linspace(0, 1, 30)[:, None]
    box = np.array([[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]]) * size - 0.5
    border = np.concatenate([box[i] + along * (box[i + 1] - box[i]) for i in range(4)])
    rays = np.c_[border, np.ones(len(border))] @ np.linalg.inv(rest @ to_film @ truth["world"]).T
    outlines = [cv2.projectPoints(rays @ np.transpose(rotation), np.zeros(3), np.zeros(3), np.array(truth["camera"]), np.array([truth["k1"], truth["k2"], 0, 0]))[0]
                for index, rotation in enumerate(truth["rotations"]) if str(index) not in skipped]
    frame_size = np.array([truth["width"], truth["height"]])
    return {
        "points": len(points),
        "drift": np.percentile(drifts, 90),
        "worstFrameDrift": np.percentile(drifts, 90, axis=1).max(),
        "bend": np.percentile(bends, 90),
        "flicker": np.abs(steps - (steps.mean() if truth["ramp"] else 0)).max(),
        "lastOverFirst": brightness[-1] / brightness[0],
        "kept": np.mean([cv2.contourArea(np.float32(outline)) for outline in outlines]) / frame_size.prod(),
        "overhang": max((np.abs(outline - (frame_size - 1) / 2) - frame_size / 2).max() for outline in outlines),
    }


def shake(folder):
    """The RMS change, from one frame to the next, of how fast the middle of the picture moves, in frame widths."""
    steps, before = [], None
    for path in sorted(Path(folder).glob("*.jpg")):
        frame = grey(path)
        if before is not None:
            points = corners(before)
            there, found = follow(evened(before), evened(frame), points)
            middle = np.float32([[frame.shape[::-1]]]) / 2
            steps.append((cv2.transform(middle, cv2.estimateAffinePartial2D(points[found], there[found])[0]) - middle).ravel())
        before = frame
    steps = np.array(steps) / frame.shape[1]
    return {"shake": np.sqrt((np.diff(steps, axis=0) ** 2).sum(axis=1).mean()), "travel": np.linalg.norm(steps.sum(axis=0))}


def shift(first, second, *part):
    """How far the points in a part of the first picture, given as shares of its sides, lie in the second."""
    first, second = grey(first), grey(second)
    left, top, right, bottom = (int(float(share) * side) for share, side in zip(part, first.shape[::-1] * 2))
    mask = np.zeros_like(first)
    mask[top:bottom, left:right] = 255
    points = corners(first, mask)
    there, found = follow(evened(first), evened(second), points)
    moves = (there - points)[found].reshape(-1, 2)
    return {"points": found.sum(), "shift": np.linalg.norm(np.median(moves, axis=0)), "typical": np.median(np.linalg.norm(moves, axis=1))}


result = {"film": film, "shake": shake, "shift": shift}[sys.argv[1]](*sys.argv[2:])
print(json.dumps({name: round(float(value), 6) for name, value in result.items()}))
