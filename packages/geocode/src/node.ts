export { loadCities } from "./offline/cities.js";
