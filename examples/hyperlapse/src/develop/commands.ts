import { type Command, Option } from "commander";
import { choice, numberFrom, wholeNumberFrom } from "../option-values.js";
import { MAX_SCALED_WIDTH, SHORTEST_SIDE } from "./limits.js";
import { addPoint, parseAspect, parseRange, parseTurn } from "./option-values.js";

/** Loaded on use, so that the other commands start without sharp. */
const actions = () => import("./actions.js");

export function addDevelopCommands(program: Command): void {
  const develop = program
    .command("develop")
    .description("Turn shaky frames into a steady film: straighten, stabilize, crop and deflicker")
    .argument("<input>", "a folder of JPEG, PNG, TIFF, WebP or RAW photos, or a video")
    .requiredOption("--out <folder>", "receives frames/, film.mp4, lens.json, solution.json and report.html");
  addInputOptions(develop);
  addStillOptions(develop)
    .option("--correlate", "follow only the chosen points, by correlation")
    .option("--lens <profile>", 'a lens profile; "solve" to pass over EXIF; "none" to correct no distortion')
    .option("--keep-distortion <share>", "keep this much of the lens's look, from 0 to 1", numberFrom(0, 1))
    .addOption(
      choice("--mode <mode>", "hold one view, or follow the camera (default: auto)", [
        "auto",
        "lock",
        "smooth",
      ]),
    )
    .option("--max-zoom <factor>", "the most that steadying may magnify", numberFrom(1, 10))
    .option("--smoothing <frames>", "how far smooth mode looks each way (default: 15)", numberFrom(0.5, 1000))
    .option("--aspect <shape>", "the film's shape, such as 16:9 (default: that of the frames)", parseAspect)
    .option(
      "--deflicker <frames>",
      "even out changes of light quicker than this (default: 12)",
      numberFrom(0, 1000),
    )
    .option("--no-deflicker", "leave the light alone")
    .option(
      "--width <pixels>",
      "scale the frames to this width",
      wholeNumberFrom(SHORTEST_SIDE, MAX_SCALED_WIDTH),
    );
  addOutputOptions(develop)
    .option(
      "--fps <rate>",
      "frames a second in film.mp4 (default: the video's, else 25)",
      numberFrom(0.1, 1000),
    )
    .option("--no-video", "make no film.mp4")
    .option("--solve-only", "save the solution and render nothing")
    .addOption(
      new Option("--frames <a-b>", "render only these frames, counted from 1, from the saved solution")
        .argParser(parseRange)
        .conflicts("solveOnly"),
    )
    .option("--site <position>", "where the report's map is, such as 37.68,-119.17 (default: from EXIF)")
    .option("--title <text>", "the report's heading (default: the input's name)")
    .action(async (input, flags) => (await actions()).runDevelop(input, flags));

  const calibrate = program
    .command("calibrate")
    .description("Find a lens's focal length and distortion from frames in which the camera sways or pans")
    .argument("<input>", "a folder of photos, or a video")
    .option("--out <file>", "receives the profile (default: lens.json, lens.yml or lens.xml)")
    .addOption(
      choice("--format <format>", "the profile's format (default: as --out ends, else json)", [
        "json",
        "opencv-yaml",
        "opencv-json",
        "lensfun",
      ]),
    );
  addStillOptions(addInputOptions(calibrate)).action(async (input, flags) =>
    (await actions()).runCalibrate(input, flags),
  );

  const correct = program
    .command("correct")
    .description("Remove a lens's distortion, colour fringes and vignetting from photos")
    .argument("<input>", "a photo, or a folder of photos")
    .requiredOption("--out <path>", "a folder; for one photo, also a .jpg or .png file")
    .option(
      "--lens <profile>",
      "lens.json, an OpenCV calibration or Lensfun XML (default: look up from EXIF)",
    )
    .addOption(
      choice(
        "--fit <fit>",
        "leave no empty border, keep the whole picture, or keep the scale (default: fill)",
        ["fill", "all", "none"],
      ),
    );
  addOutputOptions(addInputOptions(correct)).action(async (input, flags) =>
    (await actions()).runCorrect(input, flags),
  );
}

function addInputOptions(command: Command): Command {
  return command
    .option("--rotate <degrees>", "turn clockwise after the EXIF orientation: 90, 180 or 270", parseTurn)
    .option("--pp3 <file>", "a RawTherapee profile for RAW files");
}

function addStillOptions(command: Command): Command {
  return command
    .option(
      "--mask <file>",
      "a picture, white where the scene stands still, in the shape of an upright frame",
    )
    .option("--point <x,y>", "a still place in the upright first frame; may be repeated", addPoint)
    .option("--point-file <file>", "a file of such places, one x,y on each line");
}

function addOutputOptions(command: Command): Command {
  return command
    .addOption(
      choice("--format <format>", "png keeps 16 bits where the input has them", ["jpg", "png"], {
        jpeg: "jpg",
      }),
    )
    .option("--quality <number>", "of JPEG files, from 1 to 100 (default: 92)", wholeNumberFrom(1, 100));
}
