.PHONY: mpj

build: mpj

mpj: jars
	@tools/mpj/fetch-mpj $(LIB)
