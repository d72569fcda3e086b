"""The template tag of the admin's home page."""

from django import template

from alloys.admin.home import drafts_awaiting_review

register = template.Library()
register.simple_tag(drafts_awaiting_review)
