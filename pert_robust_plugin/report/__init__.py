"""Results for people: the terminal summary and the HTML pages.

Python works out places as percentages and CSS draws them, so there is no plotting library. A page extends
`templates/base.html`, has a template for each of its parts, and is rendered by `environment.render`.
"""
