# NOT YET RUN. This workflow passes actionlint, but it has never run on GitHub. After its first
# good run, delete this notice and update the table of platforms in docs/installing.md.
name: Windows

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  tests:
    runs-on: windows-2025
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: python packaging/launch.py test

  # A job of its own, so that a failing test does not hide a failing build.
  installer:
    runs-on: windows-2025
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        include:
          - { build: default, options: "" }
          - { build: gis, options: --gis }
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - name: Install NSIS, which this image lacks
        run: choco install nsis --yes --no-progress
      - name: Build the installer
        run: python packaging/launch.py build windows ${{ matrix.options }}
      - name: Keep the installer
        uses: actions/upload-artifact@v6
        with:
          name: windows-installer-${{ matrix.build }}
          path: dist/*-setup.exe
          if-no-files-found: error
      - name: Install it silently
        run: |
          $setup = Start-Process (Get-Item dist/*-setup.exe).FullName /S -Wait -PassThru
          if ($setup.ExitCode -ne 0) { throw "The installer exited with $($setup.ExitCode)." }
      - name: Look up a code with the installed program
        run: |
          [Console]::OutputEncoding = [Text.UTF8Encoding]::new()
          $console = "$env:ProgramFiles\Dispatch Console\dispatch-console.exe"
          $json = & $console lookup 17B1 --policy icema --json | Out-String
          $json
          if ($LASTEXITCODE -ne 0) { throw "The look-up exited with $LASTEXITCODE." }
          $answer = $json | ConvertFrom-Json
          if ($answer.code -ne "17-B-1" -or $answer.status -ne "dispatch") { throw "Wrong answer." }
      - name: Print a PDF with it, which loads Qt
        run: |
          & "$env:ProgramFiles\Dispatch Console\dispatch-console.exe" policy print icema --to icema.pdf
