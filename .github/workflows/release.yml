name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  test:
    uses: ./.github/workflows/ci.yml

  build:
    strategy:
      matrix:
        include:
          # Linux builds every part, and the others only their command line.
          - { os: ubuntu-latest, target: x86_64-unknown-linux-gnu }
          - { os: windows-latest, target: x86_64-pc-windows-msvc, parts: cli }
          - { os: macos-latest, target: aarch64-apple-darwin, parts: cli }
          - { os: macos-latest, target: x86_64-apple-darwin, parts: cli }
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 22
          package-manager-cache: false
      - run: npm run release -- ${{ matrix.parts }} --target ${{ matrix.target }}
      - if: runner.os == 'Linux'
        run: npm run release:compare
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: release/savelens*

  publish:
    needs: [test, build]
    runs-on: ubuntu-latest
    permissions:
      contents: write
      # For npm's provenance.
      id-token: write
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 22
          package-manager-cache: false
      - uses: actions/download-artifact@v5
        with:
          path: release
          merge-multiple: true
      - name: Have npm read its token from NPM_TOKEN
        run: npm config set "$(npm config get registry | cut -d':' -f2-):_authToken" "\${NPM_TOKEN}"
      - run: npm run release:publish -- --upload
        env:
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}
          CARGO_REGISTRY_TOKEN: ${{ secrets.CARGO_REGISTRY_TOKEN }}
          GH_TOKEN: ${{ github.token }}
