.PHONY: mpj

build: mpj

mpj: jars
	@tools/ranks/fetch-mpj $(LIB)
