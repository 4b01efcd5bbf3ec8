// Charts, the way from a figure to its explanation, and filtering in place. Chart.js comes with Unfold.
(() => {
  const exact = new Intl.NumberFormat("en-US", { minimumFractionDigits: 2 });
  const short = new Intl.NumberFormat("en-US", {
    style: "currency", currency: "USD", notation: "compact", maximumSignificantDigits: 4,
  });
  const dayName = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short", timeZone: "UTC" });
  const monthName = new Intl.DateTimeFormat("en-GB", { month: "short", year: "numeric", timeZone: "UTC" });
  const DAY = 86400000;
  // These read as well on the dark theme as on the light one.
  const INK = "#7c8798";
  const GRID = "#7c879826";
  const LINES = [
    { borderColor: "#ef4444", backgroundColor: "#ef44441a", fill: "origin" },
    { borderColor: "#3b82f6", backgroundColor: "#3b82f61a", stepped: true },
    { borderColor: "#22c55e", backgroundColor: "#22c55e1a", stepped: true, borderDash: [5, 4] },
  ];

  function drawHistory(canvas) {
    const { days, lines } = JSON.parse(document.getElementById(canvas.dataset.history).textContent);
    const pick = (event, points) => {
      if (canvas.dataset.pick && points.length) location.search = `${canvas.dataset.pick}=${days[points[0].index]}`;
    };
    const datasets = lines.map((line, n) => ({
      label: line.label,
      data: line.values.map((value, at) => ({ x: Date.parse(days[at]) / DAY, y: Number(value) })),
      borderWidth: 2,
      pointRadius: days.length < 15 ? 3 : 0,
      ...LINES[n],
    }));
    new Chart(canvas, {
      type: "line",
      data: { datasets },
      options: {
        animation: false,
        maintainAspectRatio: false,
        interaction: { mode: "index", intersect: false },
        onClick: pick,
        plugins: {
          legend: { position: "bottom", labels: { color: INK, boxWidth: 18, boxHeight: 1 } },
          tooltip: {
            callbacks: {
              title: (items) => days[items[0].dataIndex],
              label: (item) => `${item.dataset.label}: ${exact.format(item.raw.y)}`,
            },
          },
        },
        scales: {
          x: {
            type: "linear", // not every market calculates credit every day
            bounds: "data",
            grid: { display: false },
            // The last day is always named, so a label just before it would overlap it.
            afterBuildTicks: ({ ticks }) => {
              const gap = (n) => ticks.at(n).value - ticks.at(n - 1).value;
              if (ticks.length > 2 && gap(-1) < gap(-2) * 0.75) ticks.splice(-2, 1);
            },
            ticks: {
              color: INK, maxRotation: 0, maxTicksLimit: 10, precision: 0, includeBounds: false,
              callback: (day) => (days.length > 366 ? monthName : dayName).format(day * DAY),
            },
          },
          y: {
            beginAtZero: true,
            border: { display: false },
            grid: { color: GRID },
            ticks: { color: INK, maxTicksLimit: 6, callback: (value) => short.format(value) },
          },
        },
      },
    });
  }

  // Opens as much of the path as is there: a term that has gone leads to the figure that held it.
  function openFigure(path) {
    let holder = document.getElementById("explanation");
    let found = null;
    for (const name of path) {
      const figure = [...holder.children].find((child) => child.dataset.figure === name);
      if (!figure) break;
      figure.open = true;
      [found, holder] = [figure.firstElementChild, figure.lastElementChild];
    }
    document.querySelector(".gs-found")?.classList.remove("gs-found");
    found?.classList.add("gs-found");
    found?.focus({ preventScroll: true });
    found?.scrollIntoView({ block: "center" });
    return found;
  }

  function filter(box) {
    const words = box.value.toLowerCase().split(/\s+/);
    const within = document.querySelector(box.dataset.filters);
    for (const item of within.querySelectorAll("[data-item]")) {
      item.hidden = !words.every((word) => item.textContent.toLowerCase().includes(word));
    }
    for (const group of within.querySelectorAll("[data-group]")) {
      group.hidden = !group.querySelector("[data-item]:not([hidden])");
    }
  }

  // The panel of filters appears a few frames after its button is pressed.
  function focusFilters(frames = 60) {
    const first = document.querySelector(".gs-filter :is(input, select)");
    first?.focus();
    if (first && document.activeElement !== first && frames) requestAnimationFrame(() => focusFilters(frames - 1));
  }

  document.addEventListener("click", ({ target }) => target.id === "open-filters" && focusFilters());

  // A form's suggestions and untouched dates follow the market that is chosen in it.
  async function followMarket(select) {
    const answer = await fetch(`${location.pathname}?${new URLSearchParams({ market: select.value })}`);
    const page = new DOMParser().parseFromString(await answer.text(), "text/html");
    for (const list of select.form.querySelectorAll("datalist")) list.replaceWith(page.getElementById(list.id) ?? list);
    for (const box of select.form.querySelectorAll("[type=date], [type=month]")) {
      box.defaultValue = page.getElementById(box.id)?.defaultValue || box.defaultValue;
    }
  }

  document.addEventListener("change", ({ target }) => target.matches(".gs-form select[name=market]") && followMarket(target));
  document.addEventListener("DOMContentLoaded", () => {
    document.querySelectorAll("canvas[data-history]").forEach(drawHistory);
    // The page is hidden until Alpine starts, which is too late for the browser's own jump.
    requestAnimationFrame(() => document.getElementById(location.hash.slice(1) || null)?.scrollIntoView());
  });
  document.addEventListener("click", (event) => {
    const link = event.target.closest("[data-opens]");
    if (link && openFigure(JSON.parse(link.dataset.opens))) event.preventDefault();
  });
  document.addEventListener("input", (event) => event.target.dataset.filters && filter(event.target));
  // Unfold would write a chosen file's name into the form's first text box, taking it for its own widget's.
  document.addEventListener("change", (event) => event.target.matches(".gs-file") && event.stopPropagation(), true);
  document.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target.dataset.filters) event.preventDefault();
  });
})();
