// Filters the findings that are already on the page. It reads data as text and writes no markup.
"use strict";

const firstShown = 5; // for each section
const shownPerClick = 100;
// In the order of an omission's keys.
const facets = ["file", "rule", "severity", "impact", "part"];

const list = document.getElementById("findings");
const form = document.getElementById("filters");
const fields = form.elements;
const number = (n) => n.toLocaleString("en");
const findings = (n) => `${number(n)} finding${n === 1 ? "" : "s"}`;
const weigh = (found) => found.reduce((sum, finding) => sum + finding.weight, 0);
const textOf = (...elements) => elements.map((element) => element?.textContent ?? "").join(" ").toLowerCase();

// An option's text gets a count, so its name is kept here.
const names = new Map([...form.querySelectorAll("option")].map((option) => [option, option.text]));

const sections = [...list.querySelectorAll(".rule")].map((element) => {
  const heading = textOf(element.querySelector("h3 code"), element.querySelector("header .explanation"));
  return {
    element,
    tally: element.querySelector("h3 .tally"),
    more: element.querySelector(".more"),
    leftOut: element.querySelector(".left-out"),
    // A card's first finding is the cause of the others.
    cards: [...element.querySelectorAll("article")].map((card) => ({
      element: card,
      consequences: card.querySelector(".consequences"),
      findings: [...card.querySelectorAll(".finding")].map((finding, i) => ({
        ...finding.dataset,
        weight: Number(finding.dataset.weight),
        element: finding,
        text: `${textOf(finding)} ${i === 0 ? heading : ""}`,
      })),
    })),
    // Findings that are counted but not listed. They have no text, so no search finds them.
    omissions: [],
    matching: [],
    shown: firstShown,
  };
});
for (const [section, ...keys] of JSON.parse(document.getElementById("omissions").textContent)) {
  const weight = keys.pop();
  sections[section].omissions.push({ ...Object.fromEntries(facets.map((facet, i) => [facet, `${keys[i]}`])), weight, text: "" });
}
const omissions = sections.flatMap((section) => section.omissions);
const everything = sections.flatMap((section) => section.cards.flatMap((card) => card.findings)).concat(omissions);

const chosenFacets = () => facets.filter((facet) => fields[facet].value !== "");
const nameChosen = (facet) => names.get(fields[facet].selectedOptions[0]);

// matcher tests a finding against the filters, but for the one that is named.
function matcher(ignored) {
  const chosen = chosenFacets().filter((facet) => facet !== ignored).map((facet) => [facet, fields[facet].value]);
  const words = ignored === "words" ? [] : fields.words.value.toLowerCase().split(/\s+/);
  return (finding) => chosen.every(([facet, value]) => finding[facet] === value) && words.every((word) => finding.text.includes(word));
}

function filter() {
  const matches = matcher();
  let listed = 0;
  for (const section of sections) listed += showSection(section, matches);
  facets.forEach(narrow);

  // The filters are named because a printout has no form.
  const search = fields.words.value.trim();
  const scope = chosenFacets().map(nameChosen).concat(search === "" ? [] : `“${search}”`);
  document.body.classList.toggle("filtered", scope.length > 0);
  document.getElementById("status").textContent = describe(listed, weigh(omissions.filter(matcher("words"))), scope, search !== "");
  const files = new Set(everything.filter(matches).map((finding) => finding.file));
  for (const row of document.querySelectorAll(".files li")) row.classList.toggle("unmatched", !files.has(row.dataset.file));
}

// showSection returns how many matching findings the section lists.
function showSection(section, matches) {
  let listed = 0;
  section.matching = [];
  for (const card of section.cards) {
    const found = card.findings.filter(matches);
    listed += weigh(found);
    showCard(card, found);
    if (found.length > 0) section.matching.push(card.element);
  }
  const rest = weigh(section.omissions.filter(matches));
  section.tally.textContent = findings(listed + rest);
  section.leftOut.hidden = rest === 0;
  section.leftOut.firstElementChild.textContent = number(rest);
  section.element.hidden = listed + rest === 0;
  showFirst(section, firstShown);
  return listed;
}

// A cause stays in view for the sake of a consequence that matches, but is marked as not counted.
function showCard(card, found) {
  card.element.hidden = found.length === 0;
  if (!card.consequences) return;
  const [cause, ...consequences] = card.findings;
  const following = weigh(found.filter((finding) => finding !== cause));
  cause.element.classList.toggle("context", found[0] !== cause);
  card.consequences.open = found[0] !== cause;
  card.consequences.hidden = following === 0;
  card.consequences.firstElementChild.textContent = `${number(following)} more ${following === 1 ? "finding only follows" : "findings only follow"} from this one`;
  for (const finding of consequences) finding.element.hidden = !found.includes(finding);
}

function showFirst(section, count) {
  section.shown = count;
  section.matching.forEach((card, i) => card.classList.toggle("paged", i >= count));
  const rest = section.matching.length - count;
  section.more.hidden = rest <= 0;
  section.more.textContent = rest > shownPerClick ? `Show ${shownPerClick} more of ${number(rest)}` : `Show ${rest} more`;
}

// narrow offers only the choices that the other filters leave, each with its count.
function narrow(facet) {
  const counts = new Map();
  for (const finding of everything.filter(matcher(facet))) counts.set(finding[facet], (counts.get(finding[facet]) ?? 0) + finding.weight);
  for (const option of [...fields[facet].options].slice(1)) {
    const count = counts.get(option.value) ?? 0;
    option.text = `${names.get(option)} (${number(count)})`;
    // Safari hides no option, but does pass over a disabled one.
    option.hidden = option.disabled = count === 0 && !option.selected;
  }
}

function describe(listed, leftOut, scope, searching) {
  const total = searching ? listed : listed + leftOut;
  const found = `${total === 0 ? "No findings" : findings(total)}${scope.length > 0 ? ` for ${scope.join(" · ")}` : ""}`;
  if (leftOut === 0) return `${found}.`;
  if (searching) return `${found}. The search does not reach the ${number(leftOut)} that this page leaves out.`;
  return `${found}, of which this page lists ${number(listed)}.`;
}

// The address holds the filters by name, so that they survive a reload, even of a newer report.
function remember() {
  const state = new URLSearchParams(chosenFacets().map((facet) => [facet, nameChosen(facet)]));
  if (fields.words.value !== "") state.set("words", fields.words.value);
  try {
    history.replaceState(null, "", `#${state}`);
  } catch {
    // A sandboxed preview has no address of its own to change.
  }
}

function choose(state) {
  for (const facet of facets) {
    fields[facet].value = [...fields[facet].options].find((option) => names.get(option) === state.get(facet))?.value ?? "";
  }
  fields.words.value = state.get("words") ?? "";
  filter();
}

const recall = () => choose(new URLSearchParams(location.hash.slice(1)));

function change(state) {
  choose(new URLSearchParams(state));
  remember();
}

form.addEventListener("input", () => {
  filter();
  remember();
});
form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("reset", () => change({}));
addEventListener("hashchange", recall);

for (const section of sections) {
  section.more.addEventListener("click", () => {
    const next = section.matching[section.shown];
    showFirst(section, section.shown + shownPerClick);
    next.focus();
  });
}

// Following a link in the usual way would replace the filters in the address.
document.addEventListener("click", (event) => {
  const link = event.target.closest("a");
  if (!link) return;
  event.preventDefault();
  const target = document.getElementById(link.hash.slice(1));
  const row = link.closest(".files li");
  if (row) change({ file: row.querySelector(".name").textContent });
  if (target.matches(".rule")) change({});
  target.scrollIntoView();
  target.focus({ preventScroll: true });
});

// Nothing can be unfolded on paper.
let unfolded = [];
addEventListener("beforeprint", () => {
  unfolded = [...document.querySelectorAll("details:not([open], .reference)")];
  for (const details of unfolded) details.open = true;
});
addEventListener("afterprint", () => {
  for (const details of unfolded) details.open = false;
});

form.hidden = false;
recall();
