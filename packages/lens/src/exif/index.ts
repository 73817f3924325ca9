export { type PhotoInfo, readExif } from "./read-exif.js";
