// Name points, draw a box and move the line. The server does the choosing and the ranking: a
// gesture only fills in a form that also works by hand.
const REACH = 14; // pixels from a point
const LEAST_DRAG = 6;
const byId = (id) => document.getElementById(id);
const clamp = (n, low, high) => Math.min(Math.max(n, low), high);

function numberAt({ start, end, log }, place) {
  const along = start + place * (end - start);
  return log ? 10 ** along : along;
}

function placeOf({ start, end, log }, number) {
  return clamp(((log ? Math.log10(number) : number) - start) / (end - start), -100, 100);
}

// Round no finer than the pointer can aim. An end dragged off the chart stays open.
function boundAt(scale, place) {
  if (place <= 0 || place >= 1) return "";
  const number = numberAt(scale, place);
  const step = 10 ** Math.floor(Math.log10(numberAt(scale, place + 0.003) - number));
  return `${Number((Math.round(number / step) * step).toPrecision(10))} ${scale.unit}`.trim();
}

function setUp(plot) {
  const { x: across, y: up, index } = JSON.parse(plot.dataset.geometry);
  const [tip, box, slider] = [plot.nextElementSibling, byId("box"), byId("slider")];
  const points = [...plot.querySelectorAll(".marks a")].map((link, n) => {
    const [title, shape] = link.children;
    link.setAttribute("aria-label", title.textContent);
    link.setAttribute("tabindex", n ? -1 : 0);
    title.remove(); // Or the browser would show its own tip over ours.
    const [x, y] = ["x", "y"].map((name) => parseFloat(shape.getAttribute(name)) / 100);
    return { link, x, y, lines: title.textContent.split("\n") };
  });
  let named, drag, opens;

  const placeOfPointer = (event) => {
    const frame = plot.parentNode.getBoundingClientRect();
    return { x: (event.clientX - frame.x) / frame.width, y: (event.clientY - frame.y) / frame.height };
  };
  const pixels = (a, b) => Math.hypot((a.x - b.x) * plot.clientWidth, (a.y - b.y) * plot.clientHeight);
  const nearest = (place) => {
    const point = points.reduce((a, b) => (pixels(b, place) <= pixels(a, place) ? b : a));
    return pixels(point, place) <= REACH ? point : undefined;
  };

  function name(point) {
    if (point === named) return;
    named?.link.classList.remove("is-named");
    named = point;
    tip.hidden = !point;
    plot.classList.toggle("is-near", !!point);
    if (!point) return;
    point.link.classList.add("is-named");
    const row = (textContent, className = "") =>
      Object.assign(document.createElement("div"), { textContent, className });
    tip.replaceChildren(...point.lines.map((line) => row(line)));
    const hidden = points.filter((other) => other !== point && pixels(other, point) < 2);
    const names = hidden.slice(0, 3).map((other) => other.lines[0]).join("; ");
    if (names) tip.append(row(`${hidden.length} more here, which a box lists: ${names}`, "more"));
    const [x, y] = [point.x * plot.clientWidth, point.y * plot.clientHeight];
    tip.style.left = `${clamp(x - tip.offsetWidth / 2, -48, plot.clientWidth - tip.offsetWidth)}px`;
    tip.style.top = `${y > tip.offsetHeight + REACH ? y - tip.offsetHeight - REACH : y + REACH}px`;
  }

  function moveLine(level) {
    if (!(level > 0 && level < Infinity)) return;
    const figures = clamp(Math.ceil(2.7 - Math.log10(slider.max - slider.min)), 3, 6);
    byId("line").value = level = Number(level.toPrecision(figures));
    slider.value = Math.log10(level);
    const path = Array.from({ length: 81 }, (_, n) => [n / 80, numberAt(across, n / 80)])
      .filter(([, x]) => x > 0)
      .map(([at, x]) => [at, (level / index.factor / x ** index.xPower) ** (1 / index.yPower)])
      .map(([at, y]) => `${100 * at},${100 - 100 * placeOf(up, y)}`);
    for (const line of plot.querySelectorAll("polyline")) line.setAttribute("points", path.join(" "));
  }

  const ends = (a, b) => [a, b].map((n) => clamp(n, 0, 1)).sort((m, n) => m - n);
  const sides = (place) => [...ends(drag.x, place.x), ...ends(drag.y, place.y)];

  plot.addEventListener("pointerdown", (event) => {
    const place = placeOfPointer(event);
    const isTouch = event.pointerType === "touch";
    // A finger cannot hover, so its first tap names a point and its second opens it.
    opens = !isTouch || nearest(place) === named;
    if (event.button || (isTouch && !plot.classList.contains("is-drawing"))) return;
    drag = { ...place, isLine: !!slider && !isTouch && event.target.matches(".index-grip") };
  });
  plot.addEventListener("pointermove", (event) => {
    const place = placeOfPointer(event);
    if (!event.buttons) drag = undefined;
    if (!drag) return event.pointerType === "touch" || name(nearest(place));
    if (!drag.hasMoved && pixels(drag, place) < LEAST_DRAG) return;
    drag.hasMoved = true;
    opens = false;
    plot.setPointerCapture(event.pointerId);
    name();
    if (drag.isLine) {
      const [x, y] = [numberAt(across, place.x), numberAt(up, 1 - place.y)];
      return moveLine(index.factor * x ** index.xPower * y ** index.yPower);
    }
    const [left, right, top, bottom] = sides(place);
    const size = { x: left, y: top, width: right - left, height: bottom - top };
    for (const [key, share] of Object.entries(size)) box.setAttribute(key, `${100 * share}%`);
  });
  plot.addEventListener("pointerup", (event) => {
    if (drag?.hasMoved && drag.isLine) byId("line-form").requestSubmit();
    else if (drag?.hasMoved) {
      const [left, right, top, bottom] = sides(placeOfPointer(event));
      byId("x-from").value = boundAt(across, left);
      byId("x-to").value = boundAt(across, right);
      byId("y-from").value = boundAt(up, 1 - bottom);
      byId("y-to").value = boundAt(up, 1 - top);
      byId("box-form").requestSubmit();
    }
    drag = undefined;
  });
  plot.addEventListener("pointerleave", (event) => event.pointerType === "touch" || name());
  plot.addEventListener("dragstart", (event) => event.preventDefault());
  plot.addEventListener("click", (event) => {
    if (!event.detail) return; // Enter on a link.
    event.preventDefault();
    // Where marks overlap, open the one that the tip names, not the one on top.
    name(nearest(placeOfPointer(event)));
    const address = opens && named?.link.getAttribute("href");
    if (address && (event.ctrlKey || event.metaKey || event.shiftKey)) window.open(address);
    else if (address) location.assign(address);
  });

  // The points are one tab stop, and the arrow keys walk along them.
  plot.addEventListener("focusin", ({ target }) => {
    if (target.matches(":focus-visible")) name(points.find((point) => point.link === target));
  });
  plot.addEventListener("focusout", () => name());
  plot.addEventListener("keydown", (event) => {
    if (event.key === "Escape") return name();
    const step = { ArrowRight: 1, ArrowLeft: -1, ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (!step || event.altKey) return;
    event.preventDefault();
    const order = /Up|Down/.test(event.key) ? [...points].sort((a, b) => b.y - a.y) : points;
    const next = order[order.findIndex((point) => point.link === event.target) + step];
    if (!next) return;
    event.target.setAttribute("tabindex", -1);
    next.link.setAttribute("tabindex", 0);
    next.link.focus();
  });

  slider?.addEventListener("input", () => moveLine(10 ** slider.value));
  slider?.addEventListener("change", () => byId("line-form").requestSubmit());
  byId("draw-box").addEventListener("click", ({ target }) => {
    target.setAttribute("aria-pressed", plot.classList.toggle("is-drawing"));
  });
  for (const entry of document.querySelectorAll("[data-shows]")) {
    const single = (family) => {
      for (const part of plot.querySelectorAll("[data-family]")) {
        part.classList.toggle("aside", !!family && part.dataset.family !== family);
      }
    };
    for (const type of ["mouseenter", "focus"]) entry.addEventListener(type, () => single(entry.dataset.shows));
    for (const type of ["mouseleave", "blur"]) entry.addEventListener(type, () => single());
  }
}

let current;
const start = () => byId("plot") && byId("plot") !== current && setUp((current = byId("plot")));
document.addEventListener("htmx:afterSettle", start);
document.addEventListener("change", ({ target }) => target.closest("[data-prompt]")?.requestSubmit());
start();
