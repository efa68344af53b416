package_name_override: fractile_client
literal_enums: true
post_hooks: []
# Plots and exports are bytes. The generator would drop a plot, and read a workbook as text.
content_type_overrides:
  image/svg+xml: application/octet-stream
  text/csv: application/octet-stream
