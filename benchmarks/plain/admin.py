from django.contrib import admin
from django.urls import path

from benchmarks.plain.models import Assignment


@admin.register(Assignment)
class AssignmentAdmin(admin.ModelAdmin):
    """The console's columns, filters, search and page size. The confidence range is a lookup in the address."""

    list_display = ("entity_code", "node", "zone", "confidence", "match_score", "created_by", "created_at")
    list_filter = ("axis", "zone", "status", "node", "entity_collection", "created_by", "created_at")
    search_fields = ("entity_code", "node__name", "review_decision_ref")
    list_select_related = ("node",)
    ordering = ("-confidence", "-id")
    list_per_page = 50


urlpatterns = [path("admin/", admin.site.urls)]
