"use strict";

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");
const { warnOfLargeFiles } = require("./large-files");
const { serverCommand } = require("./settings");

// Other extensions may give these files other languages, so they are also chosen by name.
const documentSelector = [
  ...["step", "express", "json", "jsonc", "jsonl", "yaml", "xml"].map((language) => ({ scheme: "file", language })),
  { scheme: "file", pattern: "**/*.{stp,step,p21,ifc,210,ifcxml,p28,stpx,jsonl,ndjson,csv,tsv,exp,express}" },
];

let client;
let outputChannel;
let restarts = Promise.resolve();

async function start() {
  let server;
  try {
    server = serverCommand();
  } catch (error) {
    vscode.window.showErrorMessage(error.message);
    return;
  }
  client = new LanguageClient("steplint", "steplint", server, { documentSelector, outputChannel });
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage(`Cannot start "${server.command} lsp". Install steplint, or set steplint.path.`);
  }
}

async function stop() {
  if (client?.isRunning()) {
    await client.stop();
  }
}

// Restarts wait for each other, so that there is never more than one server.
function restart() {
  restarts = restarts.then(stop).then(start, start);
  return restarts;
}

function activate(context) {
  outputChannel = vscode.window.createOutputChannel("steplint");
  context.subscriptions.push(
    outputChannel,
    vscode.commands.registerCommand("steplint.restart", restart),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("steplint") && restart()),
    // The settings may name a folder.
    vscode.workspace.onDidChangeWorkspaceFolders(restart),
    warnOfLargeFiles(),
  );
  return restart();
}

module.exports = { activate, deactivate: stop };
