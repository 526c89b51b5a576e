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
  category: public.app-category.productivity
linux:
  target: [AppImage, deb]
  category: Science
  maintainer: Polewright
