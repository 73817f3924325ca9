"""Times cv2.remap with a ready float map. Reads one JSON request a line, and answers each with one."""
import json
import sys
import time

import cv2
import numpy as np

for line in sys.stdin:
    request = json.loads(line)
    reply = {"version": cv2.__version__}
    if "load" in request:
        lens = request["lens"]
        image = np.fromfile(request["load"], request["dtype"]).reshape(request["shape"])
        camera = np.array([[lens["fx"], 0, lens["cx"]], [0, lens["fy"], lens["cy"]], [0, 0, 1]])
        size = (lens["width"], lens["height"])
        models = cv2.fisheye if lens["model"] == "fisheye" else cv2
        maps = models.initUndistortRectifyMap(camera, np.array(lens["coefficients"]), np.eye(3), camera, size, cv2.CV_32FC1)
        output = image.copy()
    elif "save" in request:
        result.tofile(request["save"])
    else:
        cv2.setNumThreads(request["threads"])
        interpolation = cv2.INTER_CUBIC if request["interpolation"] == "cubic" else cv2.INTER_LINEAR
        cpu, wall = time.process_time(), time.perf_counter()
        result = cv2.remap(image, *maps, interpolation, dst=output if request["reusesOutput"] else None)
        reply = {"cpuMs": (time.process_time() - cpu) * 1e3, "wallMs": (time.perf_counter() - wall) * 1e3}
    print(json.dumps(reply), flush=True)
