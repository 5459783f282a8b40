"use strict";

const fs = require("node:fs/promises");
const path = require("node:path");
const vscode = require("vscode");

// VS Code gives extensions no document for a longer text, only its tab.
const syncLimit = 50 * 1024 * 1024;
const sniffLength = 64 * 1024;

const alwaysChecked = /\.(stp|step|p21|ifc|210|ifcxml|p28|stpx|exp|express)$/i;
// Most large JSON, YAML and XML files are some other tool's, so their start has to show what they hold.
const maybeChecked = /\.(json[cl]?|ndjson|ya?ml|xml)$/i;
const populationMark = /\$type/;
const stepXMLMark = /<(\w+:)?(uos|iso_10303_28|ifcxml)\b|urn:iso(\.org:standard:)?10303/i;

async function isLargeData(name) {
  const file = await fs.open(name);
  try {
    if ((await file.stat()).size <= syncLimit) {
      return false;
    }
    const { buffer } = await file.read(Buffer.alloc(sniffLength), 0, sniffLength, 0);
    // Without its zero bytes, UTF-16 reads like ASCII.
    const start = buffer.toString("latin1").replaceAll("\0", "");
    return alwaysChecked.test(name) || (/\.xml$/i.test(name) ? stepXMLMark : populationMark).test(start);
  } finally {
    await file.close();
  }
}

// warnOfLargeFiles keeps a file that is never checked from passing for one without findings.
function warnOfLargeFiles() {
  const warned = new Set();
  async function look({ input }) {
    const name = input instanceof vscode.TabInputText && input.uri.scheme === "file" ? input.uri.fsPath : "";
    if (!alwaysChecked.test(name) && !maybeChecked.test(name)) {
      return;
    }
    // VS Code itself reports a file that cannot be read.
    const isLarge = await isLargeData(name).catch(() => false);
    // The limit counts characters, so a file of more bytes may be within it.
    if (!isLarge || warned.has(name) || vscode.workspace.textDocuments.some(({ uri }) => uri.fsPath === name)) {
      return;
    }
    warned.add(name);
    // A notification makes a link of [text](target), which a file's name must not become.
    const shown = path.basename(name).replaceAll("](", "] (");
    vscode.window.showWarningMessage(
      `${shown} is not checked, because VS Code hides files over 50 MB from extensions. Run steplint on it in a terminal.`,
    );
  }
  vscode.window.tabGroups.all.flatMap((group) => group.tabs).forEach(look);
  return vscode.window.tabGroups.onDidChangeTabs(({ opened, changed }) => Promise.all([...opened, ...changed].map(look)));
}

module.exports = { warnOfLargeFiles };
