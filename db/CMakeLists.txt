panelqc_layer(db USES core metrology LIBRARIES SQLiteCpp SQLite::SQLite3 ZLIB::ZLIB OpenSSL::Crypto PostgreSQL::PostgreSQL)
