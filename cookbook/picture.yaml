sequence: picture
steps:
  - power_on
  - exec:
      run: [./picture.py]
      files: [panelqc.py]
      uses: [camera]
      timeout: 2 min
      yields: {darkest_tile: {unit: "%", min: 75 %}}
