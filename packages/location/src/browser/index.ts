export { type BrowserProviderOptions, createBrowserProvider, type GeolocationApi } from "./geolocation.js";
