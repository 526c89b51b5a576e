appId: app.polewright.workbench
productName: Polewright
directories:
  buildResources: resources/package
files:
  - out/{main,preload,renderer,node,wasm,notices}/**
  - LICENSE
  - '!node_modules/better-sqlite3-node20/**'
# Worker threads cannot start from an archive, nor load their modules from one.
asar: false
# The native modules are Node-API builds, which Electron loads as they are.
npmRebuild: false
# Electron's security checklist asks for these: the application is no Node interpreter, and file:// has no privileges.
electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  grantFileProtocolExtraPrivileges: false
publish: null
fileAssociations:
  - ext: polewright
    name: Polewright project
    mimeType: application/x-polewright
    role: Editor
win:
  target: nsis
nsis:
  oneClick: false
  # The installer registers file types only for the whole machine.
  perMachine: true
mac:
  target: dmg
  # macOS calls a download without any signature damaged. An ad-hoc one does not go with the hardened runtime.
  identity: '-'
  hardenedRuntime: false
  category: public.app-category.productivity
linux:
  target: [AppImage, deb]
  category: Science
  maintainer: Polewright
