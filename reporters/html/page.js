// Filters the findings that are already on the page. It reads data as text and writes no markup.
"use strict";

const firstShown = 5; // for each rule
const shownPerClick = 100;
const facets = ["file", "rule", "severity", "owner"];

const list = document.getElementById("findings");
const form = document.getElementById("filters");
const fields = form.elements;
const number = (n) => n.toLocaleString("en");

const omissions = JSON.parse(document.getElementById("omissions").textContent).map(
  ([file, rule, severity, owner, count]) => ({ file: `${file}`, rule: `${rule}`, severity, owner: `${owner}`, count }),
);
const sections = [...list.querySelectorAll(".rule")].map((element) => ({
  element,
  more: element.querySelector(".more"),
  leftOut: element.querySelector(".left-out"),
  // A card's first finding is the cause of the others.
  cards: [...element.querySelectorAll("article")].map((card) => ({
    element: card,
    consequences: card.querySelector(".consequences"),
    findings: [...card.querySelectorAll(".finding")].map((finding) => ({
      ...finding.dataset,
      element: finding,
      text: finding.textContent.toLowerCase(),
    })),
  })),
  matching: [],
  shown: firstShown,
}));

function filter() {
  const chosen = facets.filter((facet) => fields[facet].value !== "").map((facet) => [facet, fields[facet].value]);
  const words = fields.words.value.trim().toLowerCase();
  const fits = (keys) => chosen.every(([facet, value]) => keys[facet] === value);
  const matches = (finding) => fits(finding) && finding.text.includes(words);

  const leftOutByRule = new Map();
  let listed = 0;
  let leftOut = 0;
  for (const { rule, count } of omissions.filter(fits)) {
    leftOutByRule.set(rule, (leftOutByRule.get(rule) ?? 0) + count);
    leftOut += count;
  }
  for (const section of sections) {
    section.matching = [];
    for (const card of section.cards) {
      const found = card.findings.filter(matches);
      listed += found.reduce((sum, finding) => sum + Number(finding.weight), 0);
      showCard(card, found);
      if (found.length > 0) section.matching.push(card.element);
    }
    const rest = leftOutByRule.get(section.element.dataset.rule) ?? 0;
    section.leftOut.hidden = rest === 0 || words !== "";
    section.leftOut.firstElementChild.textContent = number(rest);
    section.element.hidden = section.matching.length === 0;
    showFirst(section, firstShown);
  }

  // The filters are named because a printout has no form.
  const names = chosen.map(([facet]) => fields[facet].selectedOptions[0].text);
  if (words !== "") names.push(`“${fields.words.value.trim()}”`);
  list.classList.toggle("filtered", names.length > 0);
  document.getElementById("status").textContent = describe(listed, leftOut, names, words !== "");
}

// A cause stays in view for the sake of a consequence that matches.
function showCard(card, found) {
  card.element.hidden = found.length === 0;
  if (!card.consequences) return;
  const [cause, ...consequences] = card.findings;
  const onlyConsequences = found.length > 0 && found[0] !== cause;
  card.consequences.open = onlyConsequences;
  for (const finding of consequences) finding.element.hidden = onlyConsequences && !found.includes(finding);
}

function showFirst(section, count) {
  section.shown = count;
  section.matching.forEach((card, i) => card.classList.toggle("paged", i >= count));
  const rest = section.matching.length - count;
  section.more.hidden = rest <= 0;
  section.more.textContent = rest > shownPerClick ? `Show ${shownPerClick} more of ${number(rest)}` : `Show ${rest} more`;
}

function describe(listed, leftOut, names, searching) {
  const total = searching ? listed : listed + leftOut;
  const scope = names.length > 0 ? ` for ${names.join(" · ")}` : "";
  const found = `${total === 0 ? "No" : number(total)} finding${total === 1 ? "" : "s"}${scope}`;
  if (leftOut === 0) return `${found}.`;
  if (searching) return `${found}. The search does not reach the ${number(leftOut)} that this page leaves out.`;
  return `${found}, of which this page lists ${number(listed)}.`;
}

function clear() {
  for (const name of [...facets, "words"]) fields[name].value = "";
}

form.addEventListener("input", filter);
form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("reset", () => {
  clear(); // the event comes before the browser's own reset
  filter();
});

for (const section of sections) {
  section.more.addEventListener("click", () => {
    const next = section.matching[section.shown];
    showFirst(section, section.shown + shownPerClick);
    next.focus();
  });
}

document.getElementById("chart").addEventListener("click", (event) => {
  const bar = event.target.closest("a");
  if (!bar) return;
  event.preventDefault();
  clear();
  fields.rule.value = bar.dataset.rule;
  filter();
  list.scrollIntoView();
  list.focus({ preventScroll: true });
});

// Nothing can be unfolded on paper.
let unfolded = [];
addEventListener("beforeprint", () => {
  unfolded = [...document.querySelectorAll("details:not([open], .formal)")];
  for (const details of unfolded) details.open = true;
});
addEventListener("afterprint", () => {
  for (const details of unfolded) details.open = false;
});

form.hidden = false;
filter();
