document.body.append("Tracklogger");
