export { type CitiesOptions, loadCities } from "./offline/cities.js";
