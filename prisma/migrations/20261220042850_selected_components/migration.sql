-- CreateIndex
CREATE INDEX "components_study_id_selected_id_idx" ON "components"("study_id", "selected", "id");
