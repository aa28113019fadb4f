panelqc_layer(db USES core LIBRARIES SQLiteCpp SQLite::SQLite3 ZLIB::ZLIB)
