ENGINE ?= $(if $(shell command -v podman),podman,docker)
IMAGE ?= warpline:$(VERSION)

# A site that cannot pull the base cannot pull a JDK either, so podman lends the build this one.
# A packaged JDK links to files elsewhere, such as its certificates, and jlink reads them.
IMAGE_JDK_LINKS = $(shell find '$(JAVA_HOME)/' -lname '/*' -xtype f -printf '%l\n' | sort -u)
IMAGE_LENT_JDK = --build-arg JDK_IMAGE='$(BASE_IMAGE)' --volume '$(JAVA_HOME):/opt/java/openjdk:ro' \
  $(foreach file,$(IMAGE_JDK_LINKS),--volume '$(file):$(file):ro')
IMAGE_ARGUMENTS = $(if $(BASE_IMAGE),--build-arg BASE_IMAGE='$(BASE_IMAGE)') \
  $(if $(JDK_IMAGE),--build-arg JDK_IMAGE='$(JDK_IMAGE)',$(if $(BASE_IMAGE),$(IMAGE_LENT_JDK)))

.PHONY: image

image: dist-folder ## Build the container image; BASE_IMAGE=NAME where none can be pulled
	@test -f $(DIST_FOLDER)/lib/mpj/mpj.jar || \
	  echo 'warning: without MPJ Express the image can only solve on one rank.' >&2
	$(ENGINE) build $(IMAGE_ARGUMENTS) $(IMAGE_OPTIONS) --tag '$(IMAGE)' \
	  --file containers/Containerfile $(DIST_FOLDER)
