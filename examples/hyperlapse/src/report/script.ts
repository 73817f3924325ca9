/** Runs in the page: the player, and the map that loads on a click. */
export const SCRIPT = `
const byId = (id) => document.getElementById(id);

if (byId("player")) {
  const panes = [byId("before").children, byId("after").children];
  const count = panes[0].length;
  const intervalMs = count < 6 ? 600 : 1000 / 12;
  let current = 0;
  let timer;
  const show = (index) => {
    for (const pane of panes) {
      pane[current].classList.remove("shown");
      pane[index].classList.add("shown");
    }
    current = byId("position").value = index;
    byId("caption").textContent = panes[0][index].alt;
  };
  const play = (playing) => {
    clearInterval(timer);
    timer = playing ? setInterval(() => show((current + 1) % count), intervalMs) : undefined;
    byId("play").textContent = playing ? "Pause" : "Play";
  };
  byId("play").onclick = () => play(timer === undefined);
  byId("position").oninput = (event) => {
    play(false);
    show(event.target.valueAsNumber);
  };
  play(!matchMedia("(prefers-reduced-motion: reduce)").matches);
}

byId("load-map")?.addEventListener("click", ({ target: button }) => {
  const image = new Image();
  image.alt = "Map of the site";
  image.onload = () => {
    byId("map").prepend(image);
    byId("map").classList.add("loaded");
  };
  image.onerror = () => {
    button.disabled = false;
    byId("map-status").textContent = "The server sent no map. Check the connection and try again.";
  };
  button.disabled = true;
  byId("map-status").textContent = "Loading the map.";
  image.src = button.dataset.url;
});
`;
