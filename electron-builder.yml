appId: org.gridtruth.app
productName: Gridtruth
copyright: The Gridtruth authors
artifactName: ${name}-${version}-${os}-${arch}.${ext}
icon: resources/icon.png
publish: null

directories:
  output: release
  buildResources: resources

# All but better-sqlite3 is bundled. Of that, only its script and this platform's binary are needed.
files:
  - dist/{desktop,preload,scorer,surveyor,worker}.cjs
  - dist/*.wasm
  - dist/renderer
  - resources/icon.png
  - trainer/gridtruth_trainer/*.py
  - '!node_modules/better-sqlite3/{deps,src,binding.gyp}'
  - '!node_modules/better-sqlite3/prebuilds/!(${platform}-${arch}).node'
  - '!node_modules/node-addon-api'
extraFiles:
  - from: LICENSE
    to: LICENSE.gridtruth.txt
  - from: dist/licenses.md
    to: LICENSES.bundled.md
# Neither the system's loader nor Python can read the archive.
asarUnpack: ['**/*.node', 'trainer/**']
npmRebuild: false
electronLanguages: [en-US, en]

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  resetAdHocDarwinSignature: true

fileAssociations:
  ext: gridtruth
  name: Gridtruth project
  mimeType: application/x-gridtruth
  role: Editor

linux:
  target: [AppImage, deb]
  category: Science
  maintainer: The Gridtruth authors
  syncDesktopName: true

mac:
  target: dmg
  category: public.app-category.developer-tools

win:
  target: nsis

nsis:
  oneClick: false
  # Windows registers file associations only for an installation for all users.
  perMachine: true
