function recalculate(form) {
  const output = form.querySelector("output");
  const message = form.querySelector(".message");
  const typed = {};
  for (const input of form.querySelectorAll("input")) {
    input.removeAttribute("aria-invalid");
    typed[input.name] = input.value;
  }
  try {
    const { value, warnings } = dosebook.calculate(form.dataset.equation, typed);
    output.textContent = Number.isFinite(value) ? shown(value) : String(value);
    output.dataset.value = value;
    message.textContent = warnings.map((text) => `Warning: ${text}.`).join(" ");
  } catch (error) {
    if (!(error instanceof dosebook.InputError)) throw error;
    output.textContent = "?";
    delete output.dataset.value;
    message.textContent = error.message;
    form.querySelector(`input[name="${error.label}"]`)?.setAttribute("aria-invalid", "true");
  }
}

function shown(value) {
  const rounded = Number(value.toPrecision(6));
  const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-4 && Math.abs(rounded) < 1e7);
  return isPlain ? String(rounded) : rounded.toExponential().replace("+", "");
}

for (const form of document.querySelectorAll("form.calculator")) {
  form.addEventListener("input", () => recalculate(form));
  form.addEventListener("submit", (event) => event.preventDefault());
  recalculate(form);
}

const searchBox = document.getElementById("search");
const matchList = document.getElementById("matches");
const entries = [...document.querySelectorAll("section[data-words]")];

function matchItem(entry) {
  const link = document.createElement("a");
  link.href = `#${entry.id}`;
  link.textContent = `${entry.firstElementChild.textContent} (${entry.id})`;
  const item = document.createElement("li");
  item.append(link);
  return item;
}

function closeSearch() {
  searchBox.value = "";
  matchList.hidden = true;
}

searchBox.addEventListener("input", () => {
  const words = searchBox.value.toLowerCase().split(/\s+/).filter(Boolean);
  const found = entries.filter((entry) => words.every((word) => entry.dataset.words.includes(word)));
  const nothing = Object.assign(document.createElement("li"), { textContent: "No equation matches." });
  matchList.replaceChildren(...(found.length ? found.map(matchItem) : [nothing]));
  matchList.hidden = words.length === 0;
});
searchBox.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && !matchList.hidden) matchList.querySelector("a")?.click();
});
matchList.addEventListener("click", closeSearch);
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") closeSearch();
  if (event.key === "/" && !(event.target instanceof HTMLInputElement)) {
    event.preventDefault();
    searchBox.focus();
  }
});
