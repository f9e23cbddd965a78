// Notebook front ends run scripts out of place, so look for every widget that is not yet live.
for (const source of document.querySelectorAll(".burnin-slider > script")) {
  const root = source.parentElement;
  const { body, values, grids, frames } = JSON.parse(source.textContent);
  const description = root.querySelector("img").alt;
  root.innerHTML = body;
  root.querySelector("svg").setAttribute("aria-label", description);
  const [grid, picture] = root.querySelectorAll("svg > g");
  const inputs = root.querySelectorAll("input");

  const show = () => {
    let index = 0;
    inputs.forEach((input, control) => {
      const value = values[control][input.valueAsNumber];
      input.setAttribute("aria-valuetext", value);
      input.nextElementSibling.textContent = value;
      index = index * values[control].length + input.valueAsNumber;
    });
    const frame = frames[index];
    grid.innerHTML = grids[frame.grid];
    frame.paths.forEach((path, place) => picture.children[place].setAttribute("d", path));
    root.querySelector("output").textContent = frame.readout;
  };

  root.addEventListener("input", show);
  show();
}
