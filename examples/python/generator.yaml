package_name_override: fractile_client
literal_enums: true
post_hooks: []
