panelqc_layer(db USES core metrology LIBRARIES nlohmann_json::nlohmann_json SQLiteCpp SQLite::SQLite3 ZLIB::ZLIB OpenSSL::Crypto PostgreSQL::PostgreSQL)
