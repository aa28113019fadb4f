# A station's settings. Copy this to /etc/panelqc/panelqc.yaml. Paths count from the file's own folder.
bench: sim
database: /var/lib/panelqc/panelqc.db
reports: /var/lib/panelqc/reports
# library: library
# company: Acme Displays
# logo: logo.png
# plant: postgresql://panelqc@db.example/quality
# webhook: https://mes.example/panelqc
