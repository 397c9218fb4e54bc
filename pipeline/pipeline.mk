NEXTFLOW_VERSION := $(shell sed -n 's|^  <version>\(.*\)</version>|\1|p' app/nextflow/pom.xml)

.PHONY: demo schema drop-other-nextflow

# Maven only adds jars, and two versions would share the class path.
jars: drop-other-nextflow

drop-other-nextflow:
	@test -f app/target/nextflow/nextflow-$(NEXTFLOW_VERSION).jar || rm -rf app/target/nextflow

schema: jars ## Rewrite nextflow_schema.json from the definitions of the options
	bin/warpline pipeline schema >nextflow_schema.json

# Four a group is the least in which a permutation test can find anything.
demo: build ## Register a generated cohort, compare its groups, and say where the report is
	rm -rf demo
	bin/warpline phantoms --out demo/scans --size 48 --count 8 --wrong-anatomy
	cd demo && ../bin/warpline run --input scans/samples.csv --reference scans/reference.nii.gz \
	  --reference_labels scans/reference_labels.nii.gz --label_names scans/labels.csv \
	  --preset fast --covariates none --outdir results
