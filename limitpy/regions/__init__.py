"""What slabs and walls share: a drawing, strengths by face, polynomial elements, and the bounds that they give."""
