// Adds tooltips and dragging to the property chart. A drag either draws a box, which selects the
// points inside it, or moves the index line, along which a performance index is constant.
// The server does the selecting and the ranking. A drag only fills in a form and submits it.
//
// A "position" is {x, y} in fractions of the chart's width and height, from the top left.
// A "scale" is {start, end, log, unit}; on a log scale, start and end are exponents of ten.

const HOVER_DISTANCE = 14; // Pixels from a point.
const OVERLAP_DISTANCE = 2; // Pixels. Points closer than this hide each other.
const MIN_DRAG = 6; // Pixels.
const Y_LABELS_WIDTH = 48; // Pixels to the left of the chart that a tooltip may cover.
const POINTER_PRECISION = 0.003; // As a fraction of an axis.
const LINE_SEGMENTS = 80;
const FAR_OFF = 100; // Positions are clamped to this many axis lengths, as huge ones can break a renderer.
const ARROW_KEY_STEPS = { ArrowRight: 1, ArrowLeft: -1, ArrowUp: 1, ArrowDown: -1 };

const byId = (id) => document.getElementById(id);
const clamp = (number, low, high) => Math.min(Math.max(number, low), high);

function numberAt({ start, end, log }, fraction) {
  const value = start + fraction * (end - start);
  return log ? 10 ** value : value;
}

function fractionOf({ start, end, log }, number) {
  const value = log ? Math.log10(number) : number;
  return clamp((value - start) / (end - start), -FAR_OFF, FAR_OFF);
}

// Return the form field's text for one edge of the box, rounded to the precision of the pointer.
// An edge dragged off the chart is blank, which leaves that side open.
function boxEdgeText(scale, fraction) {
  if (fraction <= 0 || fraction >= 1) return "";
  const number = numberAt(scale, fraction);
  const precision = numberAt(scale, fraction + POINTER_PRECISION) - number;
  const step = 10 ** Math.floor(Math.log10(precision));
  const rounded = Number((Math.round(number / step) * step).toPrecision(10));
  return `${rounded} ${scale.unit}`.trim();
}

// Return the edges of the box between two positions, cut off at the edges of the chart.
function boxBetween(first, second) {
  return {
    left: clamp(Math.min(first.x, second.x), 0, 1),
    right: clamp(Math.max(first.x, second.x), 0, 1),
    top: clamp(Math.min(first.y, second.y), 0, 1),
    bottom: clamp(Math.max(first.y, second.y), 0, 1),
  };
}

// Prepare a point's <a> element for our tooltip. Return its position, its link and its lines of text.
function setUpPoint(link) {
  const [title, shape] = link.children;
  // Move the text out of <title>, or the browser would show its own tooltip over ours.
  link.setAttribute("aria-label", title.textContent);
  title.remove();
  return {
    x: parseFloat(shape.getAttribute("x")) / 100,
    y: parseFloat(shape.getAttribute("y")) / 100,
    link,
    lines: title.textContent.split("\n"),
  };
}

function tooltipLine(textContent, className = "") {
  return Object.assign(document.createElement("div"), { textContent, className });
}

class InteractiveChart {
  constructor(svg) {
    const geometry = JSON.parse(svg.dataset.geometry);
    this.svg = svg;
    this.xScale = geometry.x;
    this.yScale = geometry.y;
    this.index = geometry.index; // The performance index: {factor, xPower, yPower}, or null.
    this.tooltip = svg.nextElementSibling;
    this.slider = byId("slider");
    this.points = [...svg.querySelectorAll(".marks a")].map(setUpPoint);
    this.tooltipPoint = undefined;
    this.drag = undefined; // {start, movesLine, hasMoved}, while a button is held.
    this.clickOpensPoint = false;

    this.listenToPointer();
    this.listenToKeyboard();
    this.listenToControls();
  }

  listenToPointer() {
    const { svg } = this;
    svg.addEventListener("pointerdown", (event) => this.onPointerDown(event));
    svg.addEventListener("pointermove", (event) => this.onPointerMove(event));
    svg.addEventListener("pointerup", (event) => this.onPointerUp(event));
    svg.addEventListener("pointerleave", (event) => {
      if (event.pointerType !== "touch") this.hideTooltip();
    });
    svg.addEventListener("dragstart", (event) => event.preventDefault());
    svg.addEventListener("click", (event) => this.onClick(event));
  }

  // The points are one tab stop, and the arrow keys move between them.
  listenToKeyboard() {
    const { svg, points } = this;
    points.forEach((point, i) => point.link.setAttribute("tabindex", i === 0 ? 0 : -1));
    svg.addEventListener("focusin", ({ target }) => {
      if (target.matches(":focus-visible")) this.showTooltip(points.find((point) => point.link === target));
    });
    svg.addEventListener("focusout", () => this.hideTooltip());
    svg.addEventListener("keydown", (event) => this.onKeyDown(event));
  }

  listenToControls() {
    this.slider?.addEventListener("input", () => this.moveLine(10 ** this.slider.value));
    this.slider?.addEventListener("change", () => byId("line-form").requestSubmit());
    // On a touch screen a drag scrolls the page, unless this button is toggled on.
    byId("draw-box").addEventListener("click", ({ target }) => {
      const isDrawing = this.svg.classList.toggle("is-drawing");
      target.setAttribute("aria-pressed", isDrawing);
    });
    for (const legendEntry of document.querySelectorAll("[data-highlights-family]")) {
      for (const type of ["mouseenter", "focus"]) {
        legendEntry.addEventListener(type, () => this.highlightFamily(legendEntry.dataset.highlightsFamily));
      }
      for (const type of ["mouseleave", "blur"]) {
        legendEntry.addEventListener(type, () => this.highlightFamily(undefined));
      }
    }
  }

  onPointerDown(event) {
    const position = this.pointerPosition(event);
    const isTouch = event.pointerType === "touch";
    // A finger cannot hover, so the first tap shows a point's tooltip and the second follows its link.
    this.clickOpensPoint = !isTouch || this.pointNear(position) === this.tooltipPoint;
    const isMainButton = event.button === 0;
    const isScrolling = isTouch && !this.svg.classList.contains("is-drawing");
    if (!isMainButton || isScrolling) return;
    const movesLine = this.slider !== null && !isTouch && event.target.matches(".index-grip");
    this.drag = { start: position, movesLine, hasMoved: false };
  }

  onPointerMove(event) {
    const position = this.pointerPosition(event);
    if (!event.buttons) this.drag = undefined; // The button was released outside the chart.
    const { drag } = this;
    if (!drag) {
      if (event.pointerType !== "touch") this.showTooltip(this.pointNear(position));
      return;
    }
    if (!drag.hasMoved && this.pixelsBetween(drag.start, position) < MIN_DRAG) return;

    drag.hasMoved = true;
    this.clickOpensPoint = false;
    this.svg.setPointerCapture(event.pointerId);
    this.hideTooltip();
    if (drag.movesLine) this.moveLine(this.indexValueAt(position));
    else this.drawBox(boxBetween(drag.start, position));
  }

  onPointerUp(event) {
    const { drag } = this;
    this.drag = undefined;
    if (!drag?.hasMoved) return;
    if (drag.movesLine) byId("line-form").requestSubmit();
    else this.submitBox(boxBetween(drag.start, this.pointerPosition(event)));
  }

  onClick(event) {
    const isFromKeyboard = event.detail === 0;
    if (isFromKeyboard) return;
    // Where points overlap, open the one that the tooltip describes, which may not be the one on top.
    event.preventDefault();
    this.showTooltip(this.pointNear(this.pointerPosition(event)));
    if (!this.clickOpensPoint || !this.tooltipPoint) return;
    const url = this.tooltipPoint.link.getAttribute("href");
    if (event.ctrlKey || event.metaKey || event.shiftKey) window.open(url);
    else location.assign(url);
  }

  onKeyDown(event) {
    if (event.key === "Escape") this.hideTooltip();
    const step = ARROW_KEY_STEPS[event.key];
    if (!step || event.altKey) return;
    event.preventDefault();
    const ordered = [...this.points]; // The server sends them from left to right.
    if (event.key === "ArrowUp" || event.key === "ArrowDown") ordered.sort((a, b) => b.y - a.y);
    const next = ordered[ordered.findIndex((point) => point.link === event.target) + step];
    if (!next) return;
    event.target.setAttribute("tabindex", -1);
    next.link.setAttribute("tabindex", 0);
    next.link.focus();
  }

  pointerPosition(event) {
    const frame = this.svg.parentNode.getBoundingClientRect();
    return { x: (event.clientX - frame.x) / frame.width, y: (event.clientY - frame.y) / frame.height };
  }

  pixelsBetween(first, second) {
    return Math.hypot((first.x - second.x) * this.svg.clientWidth, (first.y - second.y) * this.svg.clientHeight);
  }

  // Return the nearest point within HOVER_DISTANCE, if any. In a tie, return the one drawn last.
  pointNear(position) {
    let nearest;
    let shortest = HOVER_DISTANCE;
    for (const point of this.points) {
      const distance = this.pixelsBetween(point, position);
      if (distance <= shortest) {
        nearest = point;
        shortest = distance;
      }
    }
    return nearest;
  }

  hideTooltip() {
    this.tooltipPoint?.link.classList.remove("has-tooltip");
    this.tooltipPoint = undefined;
    this.tooltip.hidden = true;
    this.svg.classList.remove("is-near-point");
  }

  // Show a point's tooltip. If the point is undefined, hide the tooltip.
  showTooltip(point) {
    if (point === this.tooltipPoint) return;
    this.hideTooltip();
    if (!point) return;
    const { svg, tooltip } = this;
    this.tooltipPoint = point;
    point.link.classList.add("has-tooltip");
    svg.classList.add("is-near-point");
    tooltip.hidden = false;
    tooltip.replaceChildren(...point.lines.map((line) => tooltipLine(line)));

    const overlapping = this.points.filter(
      (other) => other !== point && this.pixelsBetween(other, point) < OVERLAP_DISTANCE,
    );
    if (overlapping.length) {
      const names = overlapping.slice(0, 3).map((other) => other.lines[0]).join("; ");
      tooltip.append(tooltipLine(`${overlapping.length} more here (draw a box to list them): ${names}`, "more"));
    }

    const centredLeft = point.x * svg.clientWidth - tooltip.offsetWidth / 2;
    tooltip.style.left = `${clamp(centredLeft, -Y_LABELS_WIDTH, svg.clientWidth - tooltip.offsetWidth)}px`;
    const y = point.y * svg.clientHeight;
    const topIfAbove = y - HOVER_DISTANCE - tooltip.offsetHeight;
    tooltip.style.top = `${topIfAbove > 0 ? topIfAbove : y + HOVER_DISTANCE}px`;
  }

  // Dim every alloy family except this one. If the id is undefined, dim nothing.
  highlightFamily(familyId) {
    for (const element of this.svg.querySelectorAll("[data-family]")) {
      element.classList.toggle("dimmed", familyId !== undefined && element.dataset.family !== familyId);
    }
  }

  drawBox({ left, right, top, bottom }) {
    const attributes = { x: left, y: top, width: right - left, height: bottom - top };
    for (const [name, fraction] of Object.entries(attributes)) {
      byId("box").setAttribute(name, `${100 * fraction}%`);
    }
  }

  submitBox({ left, right, top, bottom }) {
    byId("x-from").value = boxEdgeText(this.xScale, left);
    byId("x-to").value = boxEdgeText(this.xScale, right);
    byId("y-from").value = boxEdgeText(this.yScale, 1 - bottom);
    byId("y-to").value = boxEdgeText(this.yScale, 1 - top);
    byId("box-form").requestSubmit();
  }

  indexValueAt(position) {
    const { factor, xPower, yPower } = this.index;
    const x = numberAt(this.xScale, position.x);
    const y = numberAt(this.yScale, 1 - position.y);
    return factor * x ** xPower * y ** yPower;
  }

  // Redraw the line at a value of the index, and put that value into the form.
  moveLine(exactValue) {
    if (!Number.isFinite(exactValue) || exactValue <= 0) return;
    // Keep enough significant figures to tell about 500 (10 ** 2.7) slider positions apart.
    const decades = this.slider.max - this.slider.min;
    const figures = clamp(Math.ceil(2.7 - Math.log10(decades)), 3, 6);
    const value = Number(exactValue.toPrecision(figures));
    const indexValueInput = byId("line");
    indexValueInput.value = value;
    this.slider.value = Math.log10(value);

    const { factor, xPower, yPower } = this.index;
    const path = [];
    for (let step = 0; step <= LINE_SEGMENTS; step++) {
      const xFraction = step / LINE_SEGMENTS;
      const x = numberAt(this.xScale, xFraction);
      if (x <= 0) continue;
      const y = (value / factor / x ** xPower) ** (1 / yPower);
      path.push(`${100 * xFraction},${100 - 100 * fractionOf(this.yScale, y)}`);
    }
    for (const line of this.svg.querySelectorAll("polyline")) line.setAttribute("points", path.join(" "));
  }
}

let interactiveChart;

// htmx replaces the chart on each update, so the new element needs its own listeners.
function setUpChart() {
  const svg = byId("plot");
  if (svg && svg !== interactiveChart?.svg) interactiveChart = new InteractiveChart(svg);
}

document.addEventListener("htmx:afterSettle", setUpChart);
document.addEventListener("change", ({ target }) => target.closest("[data-submit-on-change]")?.requestSubmit());
setUpChart();
