export { type PhotoInfo, type ReadExifOptions, readExif } from "./read-exif.js";
