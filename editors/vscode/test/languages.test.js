"use strict";

const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");
const { contributes } = require("../package.json");

const contributed = (file) => require(path.join("..", file));

// These two libraries are what VS Code highlights with.
const registry = new textmate.Registry({
  onigLib: oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => oniguruma),
  loadGrammar: async (scope) => contributed(contributes.grammars.find(({ scopeName }) => scopeName === scope).path),
});

// highlight returns the innermost scope of each token that has one, as "scope text".
async function highlight(language, text) {
  const grammar = await registry.loadGrammar(contributes.grammars.find((entry) => entry.language === language).scopeName);
  const runs = [];
  let state = textmate.INITIAL;
  for (const line of text.split("\n")) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    let previous;
    for (const { scopes, startIndex, endIndex } of tokens) {
      const scope = scopes.length > 1 ? scopes.at(-1).replace(/\.\w+$/, "") : "";
      if (scope && scope !== previous) {
        runs.push(`${scope} `);
      }
      if (scope) {
        runs[runs.length - 1] += line.slice(startIndex, endIndex);
      }
      previous = scope;
    }
  }
  return runs;
}

const [string, escape] = ["string.quoted.single", "constant.character.escape"];
const examples = {
  step: {
    "ISO-10303-21;\nDATA('a');\nEND-ISO-10303-21;": [
      "keyword.control.section ISO-10303-21", "keyword.control.section DATA", `${string} 'a'`, "keyword.control.section END-ISO-10303-21",
    ],
    '#1 = REFERENCE(#2,-1.E-5,.T.,.MATT.,$,"0F");': [
      "entity.name.function.instance #1", "entity.name.type REFERENCE", "variable.other.reference #2", "constant.numeric -1.E-5",
      "constant.language.logical .T.", "variable.other.enummember .MATT.", "constant.language.omitted $", 'constant.numeric.binary "0F"',
    ],
    "'it''s /* \\S\\' #1', ''": [`${string} 'it`, `${escape} ''`, `${string} s /* `, `${escape} \\S\\'`, `${string}  #1'`, `${string} ''`],
    "'\\X2\\00E9\\X0\\'": [`${string} '`, `${escape} \\X2\\00E9\\X0\\`, `${string} '`],
    "'open\nstill\n#2=": [`${string} 'open`, `${string} still`, "entity.name.function.instance #2"],
    "/* it's\n#1= */ *": ["comment.block /* it's", "comment.block #1= */", "constant.language.omitted *"],
    "#9=<http://a/*b>;": ["entity.name.function.instance #9", "string.other.link <http://a/*b>"],
  },
  express: {
    "entity Pipe SUBTYPE OF (set_of_2);\nEND_ENTITY;": [
      "storage.type entity", "entity.name.type Pipe", "storage.modifier SUBTYPE", "storage.modifier OF", "storage.type END_ENTITY",
    ],
    "FUNCTION f(length : REAL)": ["storage.type FUNCTION", "entity.name.function f", "support.type REAL"],
    "IF LENGTH(SELF) :<>: 1.5E3 OR ?": [
      "keyword.control IF", "support.function LENGTH", "variable.language SELF", "keyword.operator :<>:", "constant.numeric 1.5E3",
      "keyword.operator.expression OR", "constant.language ?",
    ],
    "(* a (* b *) it's\n-- *) TRUE -- (*\nPI": [
      "comment.block (* a (* b *) it's", "comment.block -- *)", "constant.language TRUE", "comment.line.double-dash -- (*", "constant.language PI",
    ],
    "'-- ''(*' %01": [`${string} '-- `, `${escape} ''`, `${string} (*'`, "constant.numeric %01"],
  },
};

for (const [language, cases] of Object.entries(examples)) {
  test(`${language} is highlighted`, async () => {
    for (const [text, want] of Object.entries(cases)) {
      assert.deepEqual(await highlight(language, text), want);
    }
  });

  test(`toggling a comment in ${language} makes one`, async () => {
    const { comments } = contributed(contributes.languages.find(({ id }) => id === language).configuration);
    const block = comments.blockComment.join(" 1 ");
    // Without a line comment, VS Code toggles a block comment.
    const line = comments.lineComment ? `${comments.lineComment} 1` : block;
    assert.deepEqual(await highlight(language, `${block}2`), [`comment.block ${block}`, "constant.numeric 2"]);
    assert.match((await highlight(language, `${line}\n2`)).join("\n"), /^comment\.\S+ .* 1.*\nconstant.numeric 2$/);
  });
}
